/** `racecheck test` with released versions of JUnit. */
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { execute, racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { readJson, workspace } from '../support/workspace.js';
import { pom, testDependencies } from './suites/pom.js';

const LIST_JARS = 'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:build-classpath';
const JUNIT4 = 'junit:junit:4.13.2';
const jupiter = (version) => `org.junit.jupiter:junit-jupiter:${version}`;
const launcher = (version) => `org.junit.platform:junit-platform-launcher:${version}`;

function sourcesOf(suite) {
  const folder = path.join(ROOT, 'test', 'real', 'suites', suite, 'shop');
  return fs.readdirSync(folder).map((name) => path.join(folder, name));
}

async function project(t, coordinates, suites) {
  const cwd = workspace(t, { 'pom.xml': pom('tests', testDependencies(coordinates)) });
  const fetched = await execute('mvn', ['-B', '-q', LIST_JARS, '-Dmdep.outputFile=jars'], { cwd });
  t.is(fetched.status, 0, fetched.stdout);
  const classPath = `classes${path.delimiter}${fs.readFileSync(path.join(cwd, 'jars'), 'utf8')}`;
  const sources = ['main', ...suites].flatMap(sourcesOf);
  await runJdkTool('javac', ['-d', 'classes', '-cp', classPath, ...sources], { cwd });
  return async (...words) => {
    const run = await racecheck(['test', '--json', 'out.json', '-cp', classPath, ...words], {
      cwd,
    });
    const { findings } = readJson(cwd, 'out.json');
    const tests = findings.map(({ variable, tests }) => [variable, tests?.toSorted()]);
    return { ...run, testsByVariable: Object.fromEntries(tests) };
  };
}

const CLASS_PATHS = {
  '5.8 without a launcher': [jupiter('5.8.2')],
  '5.10 without a launcher': [jupiter('5.10.2')],
  '5.13 without a launcher': [jupiter('5.13.4')],
  '6.0 without a launcher': [jupiter('6.0.0')],
  '6.0 with its launcher': [jupiter('6.0.0'), launcher('6.0.0')],
  '5.10 with its launcher and Vintage': [
    ...[jupiter('5.10.2'), launcher('1.10.2')],
    'org.junit.vintage:junit-vintage-engine:5.10.2',
  ],
};

for (const [title, coordinates] of Object.entries(CLASS_PATHS)) {
  test.serial(`JUnit 4 beside ${title}: each test runs once, and shows its races`, async (t) => {
    const check = await project(t, [JUNIT4, ...coordinates], ['junit4', 'junit5']);
    const run = await check();
    t.is(run.status, 66, run.stderr);
    t.regex(run.stdout, /FAILED shop\.Failing#isNotEmpty\n/);
    t.regex(run.stdout, /Tests: 11 passed, 1 failed, 2 skipped/);
    t.deepEqual(run.testsByVariable, {
      'shop.Cart.total': [
        'shop.OldRacyTest#adds',
        'shop.RacyTest#addsInPools',
        'shop.RacyTest#addsLater',
      ],
      'shop.RacyTest.announced': ['shop.RacyTest#printsBetweenAccesses'],
    });
  });
}

test.serial('JUnit 4 alone: clean tests pass, and one method can be named', async (t) => {
  const check = await project(t, ['junit:junit:4.12'], ['junit4', 'parameterized']);
  const clean = await check('shop.OldCleanTest');
  t.is(clean.status, 0, clean.stderr);
  t.regex(clean.stdout, /Tests: 2 passed, 0 failed, 1 skipped/);
  t.is((await check('shop.OldRacyTest#adds')).status, 66);
  t.is((await check('shop.OldCleanTest#ignored')).status, 125);
  t.regex((await check('shop.SizesTest#fits')).stdout, /Tests: 3 passed, 0 failed/);
  const typo = await check('shop.OldCleanTest#addz');
  t.is(typo.status, 125);
  t.regex(typo.stderr, /has no test addz/);
});

test.serial('Jupiter: a failure gives 1, and a class without tests 125', async (t) => {
  const check = await project(t, [jupiter('5.10.2')], ['junit5']);
  t.is((await check('shop.CleanTest#adds')).status, 0);
  t.is((await check('shop.Failing')).status, 1);
  const none = await check('shop.Cart');
  t.is(none.status, 125);
  t.regex(none.stderr, /found no JUnit test/);
});

test.serial('the runner does not order tests that run in parallel', async (t) => {
  const check = await project(t, [jupiter('5.10.2')], ['junit5']);
  const parallel = ['enabled=true', 'config.strategy=fixed', 'config.fixed.parallelism=4'];
  const options = parallel.map((each) => `-Djunit.jupiter.execution.parallel.${each}`);
  const run = await check(...options, 'shop.SideBySide');
  t.deepEqual(run.testsByVariable, {
    'shop.SideBySide.runs': ['shop.SideBySide#one', 'shop.SideBySide#two'],
  });
});

test('a search finds the schedule in which a test fails, and only that test', async (t) => {
  const run = await project(t, [jupiter('5.10.2')], ['schedules']);
  const found = await run('--explore', '--schedules', '100');
  t.is(found.status, 66, found.stderr);
  t.regex(
    found.stderr,
    /expected: <0> but was: <-1>\n +In test shop.TicketsTest#sellsTheLastTicketOnce/,
  );
  const clean = await run('--explore', '--schedules', '20', 'shop.TicketsTest#expectsAnException');
  t.like(clean, { status: 0, stdout: 'Tests: 1 passed, 0 failed, 0 skipped.\n' }, clean.stderr);
});

test("a test's search starts after its class's set-up, and takes in its tear-down", async (t) => {
  const run = await project(t, [jupiter('5.10.2')], ['searched']);
  const { status, stdout, stderr } = await run('--explore', '--schedules', '200');
  t.is(status, 66, stderr);
  t.is(stdout, 'opening\nTests: 2 passed, 1 failed, 0 skipped.\n');
  t.regex(stderr, /found 1 failure\n.*\n +In test shop\.TillTest#adds \[2\] false/);
});
