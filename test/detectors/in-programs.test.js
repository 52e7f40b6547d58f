// Detectors, filters, transactions and --on-race, through the command.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { java, racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { classesOf } from '../support/test-programs.js';
import { warmRacecheck } from '../support/warm-runs.js';
import { readJson, workspace } from '../support/workspace.js';

const API_JAR = path.join(ROOT, 'dist', 'racecheck-api.jar');
const FIXTURES = path.join(ROOT, 'test', 'fixtures', 'java');
const TIERS = [['--no-compile'], ['--compile-threshold', '1']];

async function check(cwd, classPath, name, ...flags) {
  const json = `${name}${flags.join('').replace(/\W/g, '')}.json`;
  const run = await warmRacecheck(['run', '--json', json, ...flags, '-cp', classPath, name], {
    cwd,
  });
  const report = readJson(cwd, json);
  return {
    ...run,
    ...report,
    found: report.findings.map(({ kind, variable }) => `${kind} ${variable}`),
  };
}

const checkCase = async (t, name, ...flags) =>
  check(workspace(t), await classesOf('races'), name, ...flags);

async function compileFixture(t, name) {
  const cwd = workspace(t);
  await runJdkTool('javac', ['-cp', API_JAR, '-d', cwd, path.join(FIXTURES, `${name}.java`)]);
  return { cwd, classPath: ['.', API_JAR].join(path.delimiter) };
}

test('a variable that several detectors flag is one finding that names them all', async (t) => {
  for (const tier of TIERS) {
    const { findings } = await checkCase(
      t,
      'WrongLock',
      '--detector',
      'hybrid,goldilocks,fasttrack',
      ...tier,
    );
    t.like(findings, [{ kind: 'data-race', variable: 'WrongLock.nextId' }]);
    t.is(findings.length, 1);
    t.deepEqual(findings[0].detectors.toSorted(), ['fasttrack', 'goldilocks', 'hybrid']);
  }
});

test('Goldilocks names the lock that would have handed the variable over', async (t) => {
  const { cwd, classPath } = await compileFixture(t, 'HiddenByLock');
  const { findings } = await check(cwd, classPath, 'HiddenByLock', '--detector', 'goldilocks');
  t.like(findings, [{ variable: 'HiddenByLock.forgotten' }]);
  t.regex(
    findings[0].explanation,
    /through the lock of HiddenByLock\.class\. "main" did not take it/,
  );
});

test('hybrid sees past monitors and java.util.concurrent locks, and does not fail the run', async (t) => {
  const { cwd, classPath } = await compileFixture(t, 'HiddenByLock');
  const { found, status } = await check(cwd, classPath, 'HiddenByLock', '--detector', 'hybrid');
  t.deepEqual(
    found.toSorted(),
    ['behindLock', 'behindMonitor', 'forgotten'].map(
      (name) => `potential-race HiddenByLock.${name}`,
    ),
  );
  t.is(status, 0);
});

for (const name of [
  'BlockingQueuePipeline',
  'ConditionBuffer',
  'ExecutorHandoff',
  'CompletableFutureChain',
  'LatchCollectsResults',
  'ReadWriteLockGuards',
  'StampedLockGuards',
  'SynchronizedMethods',
  'WaitNotifyHandoff',
]) {
  test(`hybrid is silent on ${name}`, async (t) => {
    t.like(await checkCase(t, name, '--detector', 'hybrid'), {
      outcome: 'exited',
      findings: { length: 0 },
    });
  });
}

test('an object race is named by the class', async (t) => {
  const { cwd, classPath } = await compileFixture(t, 'HiddenByLock');
  const { found } = await check(cwd, classPath, 'HiddenByLock', '--detector', 'object');
  t.deepEqual(found, ['object-race HiddenByLock.class']);
});

test('escape keeps the race of an unsafe publication, and loses those that follow from it', async (t) => {
  const classPath = await classesOf('memory-model');
  for (const tier of TIERS) {
    const { found } = await check(
      workspace(t),
      classPath,
      'FinalFieldsCoverNoMore',
      '--filter',
      'escape',
      ...tier,
    );
    t.deepEqual(
      found.toSorted(),
      ['shared', 'unrelated'].map((name) => `data-race FinalFieldsCoverNoMore.${name}`),
    );
  }
});

test('--exclude and --include pick whose accesses are checked, JDK calls included', async (t) => {
  t.is((await checkCase(t, 'SharedHashMap', '--exclude', 'Shared*')).status, 0);
  t.is((await checkCase(t, 'SharedHashMap', '--include', 'other.*')).status, 0);
  t.is((await checkCase(t, 'SharedHashMap', '--include', 'SharedHashMap')).status, 66);
});

test('--on-race halt stops at the first race', async (t) => {
  const run = await checkCase(t, 'StaticWideFields', '--on-race', 'halt');
  t.like(run, { status: 66, outcome: 'halted', stdout: '', findings: { length: 1 } });
});

test('--on-race throw stops the access, and the program can catch it', async (t) => {
  const { cwd, classPath } = await compileFixture(t, 'CatchesRaces');
  for (const tier of TIERS) {
    const { stdout, status } = await check(
      cwd,
      classPath,
      'CatchesRaces',
      '--on-race',
      'throw',
      '--detector',
      'goldilocks',
      ...tier,
    );
    t.is(stdout, 'stopped CatchesRaces.field\nstopped int[]\nstopped int[]\n1 [0, 1, 1]\n');
    t.is(status, 66);
  }
  t.is((await java(['-cp', classPath, 'CatchesRaces'], { cwd })).stdout, '2 [0, 2, 2]\n');
});

test('--on-race throw works without the API jar', async (t) => {
  const { stderr } = await checkCase(t, 'PlainFieldRace', '--on-race', 'throw');
  t.regex(stderr, /racecheck\.DataRaceException: this \w+ of PlainFieldRace\.count races/);
});

test('transactions order each other, and race with locked code (Examples 3 and 4)', async (t) => {
  const { cwd, classPath } = await compileFixture(t, 'Transactions');
  for (const flags of [['--detector', 'goldilocks'], ...TIERS]) {
    const { found, stdout } = await check(cwd, classPath, 'Transactions', ...flags);
    t.deepEqual(found, ['data-race Transactions$Account.balance']);
    t.is(stdout, '1\n');
  }
  t.is((await java(['-cp', classPath, 'Transactions'], { cwd })).status, 0);
});

test('the detector in the manual works', async (t) => {
  const manual = fs.readFileSync(path.join(ROOT, 'docs', 'writing-a-detector.md'), 'utf8');
  const cwd = workspace(t, { 'own.mjs': /```js\n(.*?)```/s.exec(manual)[1] });
  fs.mkdirSync(path.join(cwd, 'node_modules'));
  fs.symlinkSync(ROOT, path.join(cwd, 'node_modules', 'racecheck'));
  const classPath = await classesOf('races');
  const flags = ['--json', 'own.json', '--detector', './own.mjs'];
  await racecheck(['run', ...flags, '-cp', classPath, 'PlainFieldRace'], { cwd });
  const { findings } = readJson(cwd, 'own.json');
  t.like(findings, [
    { kind: 'potential-race', variable: 'PlainFieldRace.count', detectors: ['unlocked-writes'] },
  ]);
  t.deepEqual((await check(cwd, classPath, 'WrongLock', '--detector', './own.mjs')).found, []);
});

test('a module that is no detector is refused in one line', async (t) => {
  const cwd = workspace(t, { 'empty.mjs': 'export default {};', 'broken.mjs': 'not javascript' });
  for (const name of ['empty.mjs', 'broken.mjs']) {
    const { status, stderr } = await racecheck(
      ['run', '--detector', `./${name}`, '-cp', await classesOf('races'), 'WrongLock'],
      { cwd },
    );
    t.is(status, 125);
    t.regex(stderr, new RegExp(`^racecheck: .*${name}.*\n$`));
  }
});
