/** Which tests are searched, and the replay of a build's findings. A main class stands in for the tool's. */
import test from 'ava';
import path from 'node:path';
import { testJvmOf } from '../../dist/cli/build-tools/test-jvm.js';
import { testsThatShow } from '../../dist/cli/files/replay-file.js';
import { splitLaunchLine } from '../../dist/cli/options/launch-line.js';
import { searchedTestLines } from '../../dist/reports/wording/searched-tests.js';
import { JUNIT_STAND_IN } from '../support/junit-stand-in.js';
import { racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { readJson, remove, temporaryFolder, workspace, writeFiles } from '../support/workspace.js';

const API_JAR = path.join(ROOT, 'dist', 'racecheck-api.jar');
const SOURCES = {
  ...JUNIT_STAND_IN,
  'Till.java': `public class Till {
    static boolean isWarm;
    volatile int total, warmth;
    int count;
    static void both(Runnable work) throws Exception {
      Thread other = new Thread(work);
      other.start();
      work.run();
      other.join();
    }
    @org.junit.Test public void aRaces() throws Exception { isWarm = true; both(() -> count++); }
    @racecheck.Explore(schedules = 40) @org.junit.Test public void bSound() throws Exception { both(() -> total++); }
    @racecheck.Explore @org.junit.Test public void cLosesUpdate() throws Exception {
      // Without the first test, the moves are others.
      both(() -> { if (!isWarm) warmth++; total++; });
      if (total < Integer.getInteger("least")) throw new AssertionError();
    }
  }`,
};

const built = temporaryFolder();
test.before(async () => {
  writeFiles(built, SOURCES);
  await runJdkTool('javac', ['-cp', API_JAR, '-d', '.', ...Object.keys(SOURCES)], { cwd: built });
});
test.after.always(() => remove(built));

const TESTS = ['-Dleast=2', '-cp', built];
const FORK = ['java', ...TESTS, 'org.junit.runner.JUnitCore', 'Till'];

test("a build's marked tests are searched, and its findings replay without it", async (t) => {
  const cwd = workspace(t, { 'racecheck.json': '{ "json": "out.json" }' });
  const run = await racecheck(FORK, { cwd });
  t.is(run.status, 66, run.stderr);
  const { findings, search } = readJson(cwd, 'out.json');
  t.like(findings, [{ kind: 'data-race' }, { kind: 'failure' }]);
  t.like(search, {
    tests: [{ test: 'Till#bSound', schedules: 40 }, { test: 'Till#cLosesUpdate' }],
    testsRunOnce: 1,
  });

  await racecheck(['replay', findings[1].id, '--export', 'bug.json'], { cwd });
  const [race, failure] = await Promise.all(
    [findings[0].id, 'bug.json'].map((what) => racecheck(['replay', what], { cwd })),
  );
  t.like([race, failure], [{ status: 66 }, { status: 66 }], race.stderr + failure.stderr);
  t.regex(race.stderr, /only Till#aRaces\n.*so this is a search/);
  t.regex(failure.stderr, /only Till#cLosesUpdate\n.*the test is searched again/);
});

test('"explore" searches the tests of racecheck test, and leaves a run a run', async (t) => {
  const cwd = workspace(t, { 'racecheck.json': '{ "explore": true, "schedules": 7 }' });
  const tests = await racecheck(['test', ...TESTS, 'Till#bSound', 'Till#aRaces'], { cwd });
  t.regex(tests.stderr, /Schedules of each test[^]*Till#aRaces/);
  const run = await racecheck(['run', ...FORK.slice(1)], { cwd });
  t.regex(run.stderr, /repeats this schedule/);
});

for (const [settings, words, message] of [
  [{ explore: true, clock: 'real' }, FORK, /"clock" of racecheck.json does not apply to a search/],
  [
    { explore: true, jobs: 2 },
    ['mvn', 'test'],
    /"jobs" of racecheck.json does not apply to a build/,
  ],
  [{}, ['gradle', '--schedules', '5', 'test'], /--schedules needs --explore/],
  [{}, ['test', '--stats', ...TESTS], /--stats does not apply .* @Explore[^]*--no-explore/],
]) {
  test(`refused: ${message.source}`, async (t) => {
    const cwd = workspace(t, { 'racecheck.json': JSON.stringify(settings) });
    const run = await racecheck(words, { cwd });
    t.is(run.status, 125);
    t.regex(run.stderr, message);
  });
}

test("Surefire's files give the tests' class path and properties", (t) => {
  const folder = workspace(t, {
    own: '#note\nclassPathUrl.1=/b\\:c.jar\nsurefireClassPathUrl.0=/tool.jar\nclassPathUrl.0=/a',
    system: 'shop\\ name=caf\\u00E9\\=1\nsurefire.test.class.path=/a',
  });
  const words = ['-Xmx1k', '-jar', 'surefirebooter1.jar', folder, 'dump', 'own', 'system'];
  t.deepEqual(testJvmOf(splitLaunchLine(words, [], {})), {
    classPath: ['/a', '/b:c.jar'],
    options: ['-Dshop name=café=1', '-Xmx1024'],
  });
});

test("each framework's name for a test selects it", (t) => {
  const tests = ['adds[0](a.Old)', 'a.New#adds', 'a.Spec#two tills -- count'];
  t.deepEqual(testsThatShow({ tests }), ['a.Old#adds', 'a.New#adds', 'a.Spec']);
});

test("a large suite's summary lists the tests that got the fewest schedules", (t) => {
  const tests = Array.from({ length: 50 }, (_, at) => ({ test: `T#t${at}`, schedules: 50 - at }));
  const lines = searchedTestLines({ search: { tests } });
  t.is(lines[1], '   1  T#t49');
  t.regex(lines.at(-1), /and 30 more with at least 21/);
});
