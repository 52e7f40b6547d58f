// predict and lock-usage on programs, through the command.
import test from 'ava';
import { mergeSections } from '../../dist/reports/merge-sections.js';
import { fixtureClasses } from '../support/fixture-classes.js';
import { racecheck } from '../support/processes.js';
import { readJson, workspace } from '../support/workspace.js';

const RACY = 'atomic contended explicit figure4 logged notifying readWrite returned reversed'.split(
  ' ',
);
const SAFE = 'safeFlag safeCounted safeClosed safeWait safeQueue safeRefused'.split(' ');

async function check(cwd, [command, ...args], input) {
  const run = await racecheck([command, '--json', 'report.json', ...args], { cwd, input });
  const report = readJson(cwd, 'report.json');
  return {
    ...run,
    ...report,
    found: report.findings.map(({ kind, variable }) => `${kind} ${variable}`).sort(),
  };
}

test('predict confirms the races that a run hid, and adds nothing to safe code', async (t) => {
  const cwd = workspace(t);
  const input = [...RACY, ...SAFE].join(' ');
  const target = ['-cp', await fixtureClasses(), 'Hidden'];
  const live = await check(
    cwd,
    ['run', '--order', 'exact', '--detector', 'fasttrack,predict', '--trace', 't', ...target],
    input,
  );
  t.like(live, {
    status: 66,
    stdout: 'done\n',
    prediction: { confirmed: RACY.length, undecided: 0 },
  });
  t.deepEqual(
    live.found,
    RACY.map((name) => `data-race Hidden.${name}`),
  );
  t.true(live.findings.every(({ detectors }) => detectors.join() === 'predict'));

  const { id } = live.findings.find(({ variable }) => variable === 'Hidden.figure4');
  const replayed = await check(cwd, ['replay', id], input);
  t.like(replayed, { status: 66, found: ['data-race Hidden.figure4'] });
  t.notRegex(replayed.stderr, /diverged/);

  // A trace gets the strict rule, and has no program to confirm a race in.
  t.like(await check(cwd, ['analyze', '--detector', 'predict', 't']), {
    status: 0,
    found: ['notifying', 'readWrite', 'reversed'].map((name) => `potential-race Hidden.${name}`),
  });
});

test('lock-usage tells how each lock was used, in every report, and fails no run', async (t) => {
  const cwd = workspace(t);
  const run = await check(cwd, [
    'run',
    '--detector',
    'lock-usage',
    '-cp',
    await fixtureClasses(),
    'Locks',
  ]);
  const { locks, guardedFields } = run.lockUsage;
  const brief = ({
    type,
    objects,
    acquisitions,
    byDominantThread,
    sharing,
    orderedNothing,
    hazard,
  }) =>
    [
      type.replace(/.*[.$](?!class)/, ''),
      objects,
      acquisitions,
      byDominantThread,
      sharing,
      orderedNothing,
      hazard,
    ]
      .filter(Boolean)
      .join(' ');
  t.deepEqual(locks.map(brief).sort(), [
    'Account 1 10 5 shared',
    'Awaited 1 2 2 thread-local',
    'Escaping 1 2 1 handed-over',
    'Integer 1 1 1 thread-local one-thread boxed-value',
    'Joined 1 2 1 handed-over start-and-join',
    'Local 3 3 3 thread-local one-thread',
    'Locks.class 1 10 5 shared',
    'ReentrantLock 1 10 5 shared',
    'String 1 1 1 thread-local one-thread',
    'String 1 1 1 thread-local one-thread interned-string',
    'StringBuffer 1 1 1 thread-local one-thread',
  ]);
  t.like(locks[0], { type: 'Locks$Account', allocatedAt: { method: 'main', line: 60 } });
  t.true(locks[0].contended > 0);
  t.deepEqual(
    guardedFields.map(({ field, lock }) => `${field} ${lock}`),
    ['Locks$Account.audits audit', 'Locks$Account.balance this', 'Locks.total Locks.class'],
  );
  t.is(run.status, 0);
  t.regex(
    run.stderr,
    /Ordered nothing in this run[^]*@GuardedBy\("this"\)[^]*race detection was off/,
  );
  t.is((await racecheck(['report'], { cwd })).stdout, run.stderr);
  const { stdout: html } = await racecheck(['report', '--format', 'html'], { cwd });
  t.regex(html, /<h2>Lock usage<[^]*<td>handed-over<[^]*@GuardedBy\(&#34;audit&#34;\)/);
});

test('over several runs, a lock is unneeded and a field guarded only if each run says so', (t) => {
  const group = { type: 'A', objects: 1, acquisitions: 2, contended: 0, byDominantThread: 2 };
  const run = (lock, guarded, unguardedFields) => ({
    lockUsage: {
      runs: 1,
      locks: [{ ...group, ...lock }],
      guardedFields: Object.entries(guarded).map(([field, lock]) => ({ field, lock })),
      unguardedFields,
    },
  });
  const { sections } = mergeSections([
    run(
      { sharing: 'thread-local', orderedNothing: 'one-thread' },
      { a: 'this', b: 'this', c: 'this' },
      [],
    ),
    undefined,
    run({ sharing: 'shared' }, { a: 'this', b: 'other' }, ['c']),
  ]);
  t.deepEqual(sections.lockUsage, {
    runs: 2,
    locks: [{ ...group, objects: 2, acquisitions: 4, byDominantThread: 4, sharing: 'shared' }],
    guardedFields: [{ field: 'a', lock: 'this' }],
    unguardedFields: ['c', 'b'],
  });
});
