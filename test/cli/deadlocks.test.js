// Cycles of waits that the rest of the program outlives, or comes to a halt on.
import test from 'ava';
import { fixtureClasses } from '../support/fixture-classes.js';
import { racecheck, signalAt } from '../support/processes.js';
import { warmRacecheck } from '../support/warm-runs.js';
import { readJson, workspace, writeFiles } from '../support/workspace.js';

const UNBREAKABLE = ['condition', 'initializers', 'locks', 'monitors', 'queued', 'upgrade', 'wait'];
const BREAKABLE = ['interruptible', 'join', 'retrying', 'stamped', 'timed'];

async function check(cwd, steps, { command = ['run'], launch = warmRacecheck, ...options } = {}) {
  const line = [...command, '--json', 'report.json', '-cp', await fixtureClasses(), 'Cycles'];
  const run = await launch([...line, ...steps], { cwd, ...options });
  return { ...run, ...readJson(cwd, 'report.json') };
}

/** A finding with the threads of two cases, or a second one for a case, adds to the list. */
function casesOf(findings) {
  const cases = ({ threads }) => new Set(threads.map(({ thread }) => thread.replace(/-\d$/, '')));
  return findings.flatMap((finding) => [...cases(finding)]).sort();
}

test('each cycle that lasts is one finding, in the run and in its trace', async (t) => {
  const cwd = workspace(t);
  const steps = ['unbreakable', 'breakable', 'look-alikes', 'done', 'exit'];
  const run = await check(cwd, steps, { command: ['run', '--trace', 'run.trace'] });
  t.like(run, { status: 66, stdout: 'done\n', outcome: 'exited', exitCode: 0 });
  t.deepEqual(casesOf(run.findings), [...UNBREAKABLE, ...BREAKABLE].sort());
  t.true(run.findings.every(({ kind, outlived }) => kind === 'deadlock' && outlived));
  t.is(run.stderr.match(/^Deadlock: these threads wait for each other/gm).length, 12);

  const analysis = await racecheck(['analyze', '--json', 'trace.json', 'run.trace'], { cwd });
  t.is(analysis.status, 66);
  t.deepEqual(readJson(cwd, 'trace.json').findings, run.findings);
});

test('a cycle that is broken later is no finding', async (t) => {
  const run = await check(workspace(t), ['breakable', 'break', 'look-alikes']);
  t.like(run, { status: 0, outcome: 'exited' });
  t.deepEqual(run.findings, []);
});

test('what nothing can break is reported while the program runs, and the rest is not', async (t) => {
  const run = await check(workspace(t), ['breakable', 'unbreakable', 'go-on'], {
    launch: racecheck,
    onStderr: signalAt('"condition-2"', 'SIGTERM'),
  });
  t.like(run, { status: 66, outcome: 'interrupted' });
  t.deepEqual(casesOf(run.findings), UNBREAKABLE);
});

// Baselines hold these ids.
for (const [step, id] of [
  ['halt', '722104ab'],
  ['halt-on-daemons', 'e6bc170d'],
]) {
  test(`a program that halts on a cycle has one finding, of all its threads: ${step}`, async (t) => {
    const cwd = workspace(t);
    const { findings, stderr } = await check(cwd, [step]);
    t.is(findings.length, 1);
    t.like(findings[0], { id, outlived: undefined, diagnosis: { pattern: 'lock-cycle' } });
    t.deepEqual(casesOf(findings), ['main', 'pool', 'pool #2']);
    t.is(stderr.match(/^Deadlock/gm).length, 1);
  });
}

test('a halt takes the place of the cycle that was reported before it, and of no other', async (t) => {
  const cwd = workspace(t);
  writeFiles(cwd, { 'known.txt': '722104ab deadlock\n' });
  const command = ['run', '--baseline', 'known.txt'];
  const run = await check(cwd, ['unbreakable', 'halt-later'], { command });
  t.is(run.outcome, 'deadlock');
  t.deepEqual(casesOf(run.baselined), ['main', 'pool', 'pool #2']);
  t.deepEqual(casesOf(run.findings), UNBREAKABLE);
  const stored = await racecheck(['report', '--format', 'json'], { cwd });
  t.deepEqual(JSON.parse(stored.stdout).findings, run.findings);
});

test('a search finds a cycle that the program outlives, and its replay shows it', async (t) => {
  const cwd = workspace(t);
  const search = await check(cwd, ['sometimes'], { command: ['explore'], launch: racecheck });
  t.like(search, { status: 66, outcome: 'exited' });
  t.deepEqual(casesOf(search.findings), ['sometimes']);
  const replay = await racecheck(['replay', search.findings[0].id], { cwd });
  t.is(replay.status, 66);
  t.notRegex(replay.stderr, /diverged/);
});
