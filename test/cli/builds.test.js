/**
 * `racecheck mvn` and `racecheck gradle`, with a script in the wrapper's place that does what the
 * tool and our extension of it would. `test/real/` has the tools themselves.
 */
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { racecheck, runJdkTool, signalAt } from '../support/processes.js';
import { readJson, remove, temporaryFolder, workspace, writeFiles } from '../support/workspace.js';

const TESTS = `public class Tests {
  static int total;
  public static void main(String[] args) throws Exception {
    Thread other = new Thread(() -> total++);
    other.start();
    if (args[0].equals("clean")) other.join();
    total++;
    other.join();
    if (args[0].equals("waiting")) {
      System.out.println("ready");
      new java.net.ServerSocket(0, 1, java.net.InetAddress.getLoopbackAddress()).accept();
    }
  }
}`;

const built = temporaryFolder();
test.before(async () => {
  writeFiles(built, { 'Tests.java': TESTS });
  await runJdkTool('javac', ['Tests.java'], { cwd: built });
});
test.after.always(() => remove(built));

const note = (entry) => `echo '${JSON.stringify(entry)}' >> "$RACECHECK_GROUP/journal"`;
const ran = (task, run = 1, failed = 0) => note({ type: 'tests-ran', task, run, failed });
const ended = (succeeded = true) => note({ type: 'build-ended', succeeded });
const fork = (task, words) =>
  `RACECHECK_TASK=${task} "$RACECHECK_LAUNCHER" -cp '${built}' ${words}; echo "fork $?"`;
const CLEAN = fork('core', 'Tests clean');

function project(t, steps, files = {}) {
  return workspace(t, { 'pom.xml': '', mvnw: steps.join('\n'), ...files });
}

test('a race fails no fork, and is told once, at the end of the build', async (t) => {
  const steps = ['core', 'web'].flatMap((task) => [fork(task, 'Tests racy'), ran(task, 2)]);
  const cwd = project(t, [...steps, ended()]);
  const run = await racecheck(['mvn', 'test', '--json', 'out.json', '--seed=7'], { cwd });
  t.like(run, { status: 66, stdout: 'fork 0\nfork 0\n' });
  t.is(run.stderr.match(/^Data race on Tests\.total/gm).length, 1);
  t.regex(run.stderr, /Checked 2 JVMs and 4 tests\. The build itself passed/);
  const report = readJson(cwd, 'out.json');
  t.like(report, { exitCode: 0, seed: 7, checked: { jvms: 2, tests: 4, failedTests: 0 } });
  t.deepEqual(
    JSON.parse((await racecheck(['report', '--format', 'json'], { cwd })).stdout),
    report,
  );
  t.regex(fs.readFileSync(path.join(cwd, '.racecheck', 'report.html'), 'utf8'), /Tests\.total/);
});

for (const [name, steps, status, message] of [
  ['a failure that Maven hides', [CLEAN, ran('core'), ended(false)], 1, /build or a test failed/],
  ['an ignored test failure', [CLEAN, ran('core', 2, 1), ended()], 1, /of which 1 failed/],
  ['no JVM', [ended()], 125, /no JVM was checked[^]*checked nothing/],
  ['a JVM with no test', [CLEAN, ran('core', 0), ended()], 125, /but ran no test/],
  ['tests on another JVM', [ran('web'), ended()], 125, /web did not run under racecheck/],
  [
    'a refused JVM whose output is hidden',
    [`(${fork('core', '-agentlib:jdwp Tests clean')}) 2>/dev/null`, ended()],
    125,
    /in a JVM of core: -agentlib:jdwp/,
  ],
  [
    'a skipped module',
    [CLEAN, ran('core'), note({ type: 'tests-skipped', task: 'web' }), ended()],
    0,
    /no data race in the part that was checked\nNot checked: web, whose tests the build skips/,
  ],
]) {
  test(`a build with ${name} gives status ${status}`, async (t) => {
    const run = await racecheck(['mvn', 'test'], { cwd: project(t, steps) });
    t.is(run.status, status, run.stderr);
    t.regex(run.stderr, message);
  });
}

test('a signal stops the JVMs too, and what they found is reported', async (t) => {
  const cwd = project(t, [fork('core', 'Tests waiting')]);
  const run = await racecheck(['mvn', 'test'], { cwd, onStdout: signalAt('ready', 'SIGINT') });
  t.is(run.status, 66, run.stderr);
  t.regex(run.stderr, /Tests\.total[^]*interrupted by SIGINT/);
});

test("the wrapper above the named project gets the user's arguments and extensions", async (t) => {
  const show = 'printf "%s\\n" "$@"';
  const cwd = workspace(t, {
    'shop/pom.xml': '',
    'shop/mvnw': show,
    'shop/.mvn/maven.config': '-Dmaven.ext.class.path=theirs.jar',
    'shop/web/pom.xml': '',
    'shop/settings.gradle': '',
    'shop/gradlew': show,
  });
  const maven = await racecheck(['mvn', '-f', 'shop/web/pom.xml', '--stats', 'a b'], { cwd });
  t.regex(maven.stdout, /^-f\nshop\/web\/pom.xml\na b\n--fail-never\n.*=theirs\.jar:.*\.jar\n$/);
  const gradle = await racecheck(['gradle', '-p', 'shop', '--', '--stats'], { cwd });
  t.regex(gradle.stdout, /^--init-script\n.*racecheck\.gradle\n--continue\n-p\nshop\n--stats\n$/);
});

test('a missing tool is named', async (t) => {
  const cwd = workspace(t);
  const run = await racecheck(['gradle', 'test'], { cwd, env: { PATH: cwd } });
  t.is(run.status, 125);
  t.regex(run.stderr, /found no gradlew in the project and no gradle on PATH/);
});
