import test from 'ava';
import { racecheck } from '../support/processes.js';
import { classesOf } from '../support/test-programs.js';
import { readJson, workspace } from '../support/workspace.js';

const EXHAUSTIVE = ['--strategy', 'exhaustive'];

async function explore(t, options, ...program) {
  const cwd = workspace(t);
  const target = ['-cp', await classesOf('schedules'), ...program];
  const run = await racecheck(['explore', '--json', 'report.json', ...options, ...target], {
    cwd,
    input: 'a'.repeat(3000),
  });
  return { ...run, cwd, report: readJson(cwd, 'report.json') };
}

test('a livelock has one id however its threads wait, and shrinks and replays', async (t) => {
  const spinning = await explore(t, EXHAUSTIVE, 'AfterYou', 'bare');
  const polling = await explore(t, ['--strategy', 'pct'], 'AfterYou', 'await');
  const [{ id, kind, threads, schedule }] = spinning.report.findings;
  t.deepEqual(
    [kind, ...threads.map(({ thread, waitsFor }) => `${thread} ${waitsFor.kind}`)],
    ['deadlock', 'guest spin', 'host spin', 'main join'],
  );
  t.like(schedule, { preemptions: 1, earlierSteps: 0 });
  t.is(polling.report.findings[0].id, id);
  const replay = await racecheck(['replay', id], { cwd: polling.cwd });
  t.is(replay.status, 66);
  t.regex(replay.stderr, /^Livelock: [^]*AfterYou\.pass/m);
  t.notRegex(replay.stderr, /diverged/);
});

test('a loop that something will end is no livelock', async (t) => {
  const ways = ['drained', 'input', 'lucky', 'deadline', 'timer', 'poller'];
  const { status, report } = await explore(t, ['--schedules', '1'], 'LoopsThatEnd', ...ways);
  t.like({ status, report }, { status: 0, report: { outcome: 'exited' } });
});

test('the exhaustive search lets a blocked thread go before an exit', async (t) => {
  const { report } = await explore(t, EXHAUSTIVE, 'ExitInsideLock');
  t.like(report.findings[0], { kind: 'failure', message: 'read while open' });
});

test('the exhaustive search covers a ReentrantLock in as few schedules as a monitor', async (t) => {
  const { report } = await explore(t, [...EXHAUSTIVE, '--schedules', '120'], 'LockSections');
  t.is(report.search.coverage, 'complete');
});
