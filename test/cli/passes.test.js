// What a clean summary says, and which passes `--fail-on unchecked` fails.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { combinedReport } from '../../dist/reports/combine-runs.js';
import { caveatsOf } from '../../dist/reports/gate/caveats.js';
import { NO_LEFTOVERS } from '../../dist/reports/run-report.js';
import { fixtureClasses } from '../support/fixture-classes.js';
import { racecheck } from '../support/processes.js';
import { warmRacecheck } from '../support/warm-runs.js';
import { readJson, workspace } from '../support/workspace.js';

const STRICT = ['run', '--fail-on', 'unchecked'];

async function check(cwd, command, name, launch = warmRacecheck) {
  const target = ['-cp', await fixtureClasses(), 'Passes', name];
  const run = await launch([...command, '--json', 'report.json', ...target], { cwd });
  const report = readJson(cwd, 'report.json');
  return { ...run, ...report, reasons: (report.unchecked ?? []).map(({ reason }) => reason) };
}

test('a clean summary counts what was checked, and names the next step', async (t) => {
  const run = await check(workspace(t), STRICT, 'shares');
  t.like(run, { status: 0, unchecked: undefined, checked: { threads: 3, sharedVariables: 3 } });
  t.regex(run.stderr, /race\nChecked: 3 threads, 3 shared variables\.\nNext: .*racecheck explore/);
});

test("a pool's thread is the application's once it runs a task", async (t) => {
  t.like(await check(workspace(t), STRICT, 'pool'), { status: 0, checked: { threads: 2 } });
});

test('a pass that means little is warned of, and fails only if that is asked for', async (t) => {
  const cwd = workspace(t);
  const usual = await check(cwd, ['run'], 'alone');
  t.like(usual, { status: 0, reasons: ['one-thread'], checked: { sharedVariables: 0 } });
  t.regex(usual.stderr, /^Warning: no second thread of the application ran/m);

  fs.writeFileSync(path.join(cwd, 'racecheck.json'), '{ "failOn": ["unchecked"] }');
  const strict = await check(cwd, ['run', '--junit', 'junit.xml'], 'alone');
  t.like(strict, { status: 66, exitCode: 0, findings: [] });
  t.regex(fs.readFileSync(path.join(cwd, 'junit.xml'), 'utf8'), /<failure message="Warning: no/);
});

for (const [reason, command, name, launch] of [
  ['empty-scope', [...STRICT, '--include', 'mistyped.*'], 'shares'],
  ['thread-died', STRICT, 'dies'],
  ['child-jvm', STRICT, 'child', racecheck],
  [
    'incomplete-search',
    ['explore', '--fail-on', 'unchecked', '--strategy', 'exhaustive', '--schedules', '1'],
    'shares',
    racecheck,
  ],
]) {
  test(`--fail-on unchecked fails a pass for ${reason}`, async (t) => {
    const run = await check(workspace(t), command, name, launch);
    t.is(run.status, 66);
    t.deepEqual(run.reasons, [reason]);
  });
}

test('--fail-on unchecked leaves other verdicts as they are', async (t) => {
  const cwd = workspace(t);
  t.like(await check(cwd, STRICT, 'fails'), { status: 3, unchecked: undefined });
  t.like(await check(cwd, STRICT, 'races'), { status: 66, unchecked: undefined });
});

test('a build is judged as a whole', (t) => {
  const run = (build, course) => ({
    settings: { failOn: [], classPath: [], sourcePath: [], build },
    judged: [],
    leftovers: NO_LEFTOVERS,
    ending: { outcome: 'exited', exitCode: 0 },
    course,
  });
  const reasonsOf = (...activities) => {
    const members = activities.map((activity) => run({ memberOf: 'build' }, { activity }));
    const whole = combinedReport([run({ isTool: true }, {}), ...members]);
    return caveatsOf(whole).map(({ reason }) => reason);
  };
  const alone = { threads: 1, hadSecondThread: false };
  const several = { threads: 2, hadSecondThread: true };
  t.deepEqual(reasonsOf(alone, several), []);
  t.deepEqual(reasonsOf(alone, alone), ['one-thread']);
  t.deepEqual(reasonsOf(alone, { ...several, uncaughtExceptions: ['Boom'] }), ['thread-died']);
});
