import test from 'ava';
import { execute, RACECHECK, racecheck } from '../support/processes.js';
import { classesOf, listPrograms } from '../support/test-programs.js';
import { warmRacecheck } from '../support/warm-runs.js';
import { readJson, workspace } from '../support/workspace.js';

async function explore(t, name, options, { args = [], ...rest } = {}) {
  const cwd = rest.cwd ?? workspace(t);
  const target = ['-cp', await classesOf('schedules'), name, ...args];
  const run = await racecheck(['explore', '--json', 'report.json', ...options, ...target], {
    input: 'a',
    ...rest,
    cwd,
  });
  return { ...run, cwd, report: readJson(cwd, 'report.json') };
}

function verdictsOf({ findings }) {
  return findings.map(({ kind, variable }) => (variable ? `race ${variable}` : kind));
}

const programs = listPrograms().filter(
  ({ folder, verdicts }) => folder === 'schedules' && verdicts[0] !== 'any',
);

for (const { name, verdicts } of programs) {
  test(`a search gives ${name} its verdict`, async (t) => {
    const isClean = verdicts[0] === 'clean';
    const { status, report, stderr } = await explore(t, name, isClean ? ['--schedules', '40'] : []);
    t.deepEqual(verdictsOf(report), isClean ? [] : verdicts, stderr);
    t.is(status, isClean ? 0 : 66);
    if (isClean) t.is(report.stats.schedules, 40);
  });
}

for (const strategy of ['random', 'pct', 'pos', 'exhaustive']) {
  test(`${strategy} finds a bug of three preemptions, and shrinks it to them`, async (t) => {
    const { report } = await explore(t, 'ImpatientCounter', ['--strategy', strategy]);
    t.like(report.findings[0], {
      kind: 'failure',
      message: 'counted 2 of 3 hits',
      schedule: { strategy, preemptions: 3 },
    });
  });
}

for (const name of ['Indexer', 'IndependentWork']) {
  test(`the model checker needs one schedule for ${name}`, async (t) => {
    const { report, stderr } = await explore(t, name, ['--strategy', 'exhaustive']);
    t.like(report.search, { schedules: 1, coverage: 'complete' });
    t.regex(stderr, /covered every schedule/);
  });
}

test('the model checker ends on a program that spins, unless its budget does first', async (t) => {
  const whole = await explore(t, 'SpinLock', ['--strategy', 'exhaustive']);
  t.like(whole, { status: 0, report: { search: { coverage: 'complete' } } });
  const cut = await explore(t, 'SpinLock', ['--strategy', 'exhaustive', '--schedules', '3']);
  t.regex(cut.stderr, /ran out of budget after 3 schedules/);
});

test('with --keep-going, threads are switched at accesses that race', async (t) => {
  const { report } = await explore(t, 'LostPlainUpdate', ['--keep-going', '--schedules', '40']);
  t.deepEqual(verdictsOf(report), ['race LostPlainUpdate.count', 'failure']);
  const steps = report.findings[1].schedule.steps.map(({ action }) => action);
  t.true(steps.includes('is preempted before it writes LostPlainUpdate.count'), steps.join('\n'));
});

test('a race that is first seen late becomes a place to switch threads', async (t) => {
  const { report } = await explore(t, 'RareRaceLosesUpdate', ['--fail-on', 'failure']);
  t.deepEqual(verdictsOf(report).sort(), ['failure', 'race RareRaceLosesUpdate.notes']);
  t.true(report.findings.every(({ schedule }) => schedule.number > 12));
});

test('an odd exit status is a failure that replays, also if the first schedule gives it', async (t) => {
  // The first schedule sells one seat or two. Whichever it is, one of these makes that the odd status.
  const runs = [];
  for (const args of [
    ['0', '3'],
    ['3', '0'],
  ])
    runs.push(await explore(t, 'OddExit', [], { args }));
  for (const { status, report, cwd } of runs) {
    t.like(
      { status, ...report.findings[0] },
      { status: 66, kind: 'failure', exception: 'exit status 3', stack: [{ method: 'main' }] },
    );
    t.like(await racecheck(['replay', report.findings[0].id], { cwd }), { status: 66 });
  }
  const findings = runs.map(({ report }) => report.findings[0]);
  t.is(findings[0].id, findings[1].id);
  t.true(findings.some(({ schedule }) => schedule.number === 1));
});

test('a status that every schedule gives is no finding', async (t) => {
  const run = await explore(t, 'OddExit', ['--schedules', '30'], { args: ['3', '3'] });
  t.like(run, { status: 3, report: { stats: { schedules: 30 } } });
  t.deepEqual(run.report.findings, []);
});

test('a finding in the baseline does not stop the search', async (t) => {
  const { cwd } = await explore(t, 'TransferInversion', []);
  await racecheck(['baseline', '--output', 'known.txt'], { cwd });
  const options = ['--baseline', 'known.txt', '--schedules', '30'];
  const { status, report } = await explore(t, 'TransferInversion', options, { cwd });
  t.like(
    { status, report },
    { status: 0, report: { stats: { schedules: 30 }, baselined: [{ kind: 'deadlock' }] } },
  );
});

test('a race on suppressed lines hides no later one on the same field', async (t) => {
  const cwd = workspace(t, {
    rules: 'race:KnownAndRareRace.count\n',
    known: '9f2c41ab data-race shop.Cart.total\n',
  });
  const run = await explore(t, 'KnownAndRareRace', ['--suppressions', 'rules'], { cwd });
  t.is(run.status, 66, run.stderr);
  const [{ accesses, furtherAccesses, schedule }] = run.report.findings;
  t.true(schedule.number > 1);
  const methods = [accesses, ...furtherAccesses].map((pair) =>
    pair.map(({ stack }) => stack[0].method).join(),
  );
  t.true(methods.includes('update,update'), methods.join(' '));

  // The search stopped there, so it does not show that anything else is fixed.
  const baseline = await racecheck(['baseline', '--output', 'known'], { cwd });
  t.regex(baseline.stderr, /1 added, 0 removed/);
});

test('a search whose output cannot be written still reports', async (t) => {
  const cwd = workspace(t);
  const target = ['-cp', await classesOf('schedules'), 'FreshEveryTime'];
  const words = [
    process.execPath,
    RACECHECK,
    'explore',
    '--schedules',
    '1',
    '--json',
    'report.json',
  ];
  const run = await execute('sh', ['-c', '"$@" >/dev/full', 'sh', ...words, ...target], {
    cwd,
    input: 'a',
  });
  t.is(run.status, 125);
  t.regex(run.stderr, /cannot write to standard output/);
  t.like(readJson(cwd, 'report.json'), { outcome: 'error', stats: { schedules: 1 } });
});

test('a search does not pass if every schedule ends in a deadlock, even a harmless one', async (t) => {
  const cwd = workspace(t);
  const [{ name }] = listPrograms().filter(({ folder }) => folder === 'deadlocks');
  const target = ['-cp', await classesOf('deadlocks'), name];
  const options = ['--fail-on', 'none', '--schedules', '3', '--max-delay', '0'];
  t.is((await racecheck(['explore', ...options, ...target], { cwd })).status, 1);
});

test('racecheck.json can set the budget', async (t) => {
  const cwd = workspace(t, { 'racecheck.json': '{ "schedules": 2, "strategy": "pct" }' });
  const { report } = await explore(t, 'TransferGated', [], { cwd });
  t.like(report.search, { schedules: 2, strategy: 'pct' });
});

test('jobs share the input, and one schedule stands for them in the output', async (t) => {
  const run = await explore(t, 'FreshEveryTime', ['--jobs', '2', '--schedules', '30']);
  t.like(run, { status: 0, stdout: 'hook [x]\n', report: { stats: { schedules: 30 } } });
});

test('merged shards find what the whole search does', async (t) => {
  const options = ['--keep-going', '--schedules', '100'];
  const whole = await explore(t, 'FreeListAba', options);
  const cwd = workspace(t);
  for (const shard of [1, 2, 3])
    await explore(t, 'FreeListAba', [...options, '--shard', `${shard}/3`, '--db', `${shard}.db`], {
      cwd,
    });
  t.regex(
    (await racecheck(['merge', '1.db', '3.db'], { cwd })).stderr,
    /of 3 shards, only 1\/3, 3\/3/,
  );
  t.is((await racecheck(['merge', '1.db', '2.db', '3.db'], { cwd })).status, 0);
  const merged = JSON.parse((await racecheck(['report', '--format', 'json'], { cwd })).stdout);
  const ids = ({ findings }) => findings.map(({ id }) => id).sort();
  t.not(ids(merged).length, 0);
  t.deepEqual([ids(merged), merged.stats], [ids(whole.report), whole.report.stats]);
  t.is((await racecheck(['replay', ids(merged)[0]], { cwd })).status, 66);
});

for (const [way, threads] of Object.entries({
  monitors: 2,
  'mixed-ring': 3,
  'read-gate': 2,
  safe: 0,
})) {
  test(`lock-order on the ${way} program`, async (t) => {
    const cwd = workspace(t);
    const target = ['-cp', await classesOf('schedules'), 'LockOrders', way];
    const run = await warmRacecheck(
      ['run', '--detector', 'lock-order', '--json', 'report.json', ...target],
      { cwd },
    );
    const found = readJson(cwd, 'report.json').findings.map((each) => [
      each.kind,
      each.threads.length,
    ]);
    t.deepEqual(found, threads === 0 ? [] : [['lock-order', threads]], run.stderr);
    t.is(run.status, 0);
  });
}

test('a search promotes a lock cycle and a potential race that it can make happen', async (t) => {
  const detectors = ['--detector', 'fasttrack,hybrid,lock-order'];
  const cycle = await explore(t, 'LockOrders', detectors, { args: ['mixed-ring'] });
  t.deepEqual(verdictsOf(cycle.report), ['deadlock']);
  const race = await explore(t, 'RaceBehindLockOrder', [...detectors, '--seed', '1']);
  t.deepEqual(
    race.report.findings.map(({ kind }) => kind),
    ['data-race'],
  );
});
