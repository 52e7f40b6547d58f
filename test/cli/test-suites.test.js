/**
 * `racecheck test` and `bin/java`, with a stand-in for the few parts of JUnit 4 that they use.
 * `test/real/` has the same with JUnit and Maven themselves.
 */
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { JUNIT_STAND_IN } from '../support/junit-stand-in.js';
import { execute, racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { readJson, remove, temporaryFolder, workspace, writeFiles } from '../support/workspace.js';

const SOURCES = {
  ...JUNIT_STAND_IN,
  'racy/Base.java': `package racy;
    public abstract class Base {
      int total;
      @org.junit.Test public void adds() throws Exception {
        Thread[] threads = { new Thread(() -> total++), new Thread(() -> total++) };
        for (Thread each : threads) each.start();
        for (Thread each : threads) each.join();
      }
    }`,
  'racy/First.java': 'package racy; public class First extends Base {}',
  'racy/Second.java': 'package racy; public class Second extends Base {}',
  'racy/Unjoined.java': `package racy;
    public class Unjoined {
      int late;
      @org.junit.Test public void leaves() { new Thread(() -> late++).start(); late++; }
    }`,
  ...Object.fromEntries(
    Object.entries({
      Clean: '',
      Failing: 'assert false;',
      Exiting: 'System.exit(0);',
      Unlucky: `var done = new java.util.concurrent.atomic.AtomicBoolean();
        new Thread(() -> done.set(true)).start();
        if (done.get()) System.exit(0);`,
      Waiting: 'System.out.println("ready"); System.in.read();',
      Stuck: 'new java.util.concurrent.CountDownLatch(1).await();',
    }).map(([name, body]) => [
      `other/${name}.java`,
      `package other; public class ${name} { @org.junit.Test public void runs() throws Exception { ${body} } }`,
    ]),
  ),
  'heirs/Sound.java': 'package heirs; public class Sound extends other.Clean {}',
  'heirs/Unloadable.java': `package heirs;
    public class Unloadable extends other.Clean { Gone make() { return null; } }
    class Gone {}`,
  'other/Outer.java': `package other;
    public class Outer extends Clean { public static class Helper extends Failing {} }`,
  'other/Group.java': `package other;
    public class Group { public static class Part extends Clean {} }`,
  'other/Plain.java': 'package other; public class Plain {}',
  'newer/Five.java': 'package newer; class Five { @org.junit.jupiter.api.Test void runs() {} }',
};

const built = temporaryFolder();
const CLASSES = path.join(built, 'classes');

test.before(async () => {
  writeFiles(built, SOURCES);
  await runJdkTool('javac', ['-d', CLASSES, ...Object.keys(SOURCES)], { cwd: built });
  remove(path.join(CLASSES, 'heirs', 'Gone.class'));
});
test.after.always(() => remove(built));

function check(cwd, ...words) {
  return racecheck(['test', '-cp', CLASSES, ...words], { cwd });
}

async function storedTests(cwd, ...words) {
  const { stdout } = await racecheck(['report', '--format', 'json', ...words], { cwd });
  const { findings } = JSON.parse(stdout);
  return Object.fromEntries(findings.map((each) => [each.variable ?? each.kind, each.tests]));
}

test('each finding names its tests, in every report', async (t) => {
  const cwd = workspace(t);
  const run = await check(cwd, '--json', 'out.json', '--html', 'out.html', 'racy');
  t.like(run, { status: 66, stdout: 'Tests: 3 passed, 0 failed, 0 skipped.\n' });
  t.deepEqual(await storedTests(cwd), {
    'racy.Base.total': ['racy.First#adds', 'racy.Second#adds'],
    'racy.Unjoined.late': ['racy.Unjoined#leaves'],
  });
  const both = /In tests racy\.First#adds, racy\.Second#adds/;
  t.regex(run.stderr, both);
  t.regex(fs.readFileSync(path.join(cwd, 'out.html'), 'utf8'), both);
  t.is(readJson(cwd, 'out.json').findings[0].accesses[0].startedAt.at(-1).method, 'adds');
});

for (const [name, status, output] of [
  ['other.Clean', 0, /1 passed, 0 failed/],
  ['other.Failing', 1, /FAILED runs\(other\.Failing\)\njava\.lang\.AssertionError/],
  ['other.Stuck', 66, /Deadlock.*\n {2}In test other\.Stuck#runs/],
  ['other.Exiting', 125, /before the tests were done/],
  ['other.Outer other.Group', 0, /2 passed, 0 failed/],
  ['other.Clean other.Plain', 125, /found no JUnit test .* in other\.Plain/],
  ['heirs', 125, /cannot load the test class heirs\.Unloadable/],
  ['absent', 125, /has no class or package absent/],
  ['newer', 125, /to run newer\.Five, add junit-jupiter-engine/],
]) {
  test(`testing ${name} gives status ${status}`, async (t) => {
    const run = await check(workspace(t), ...name.split(' '));
    t.is(run.status, status);
    t.regex(run.stdout + run.stderr, output);
  });
}

test('under a search, a failed test is a finding', async (t) => {
  const cwd = workspace(t);
  const run = await check(cwd, '--explore', '--json', 'out.json', 'other.Failing');
  t.is(run.status, 66, run.stderr);
  t.like(readJson(cwd, 'out.json').findings, [
    { kind: 'failure', exception: 'java.lang.AssertionError' },
  ]);
});

test('a search is refused for a test that ends the JVM in some schedules', async (t) => {
  const run = await check(workspace(t), '--explore', '--schedules', '50', 'other.Unlucky');
  t.is(run.status, 125);
  t.regex(run.stderr, /before the tests were done[^]*other\.Unlucky\.runs/);
});

test('a class path entry may hold another, as an empty one does', async (t) => {
  const cwd = workspace(t);
  for (const part of ['org', 'junit', 'other/Clean.class'])
    fs.cpSync(path.join(CLASSES, part), path.join(cwd, 'out', part), { recursive: true });
  const run = await racecheck(['test', '-cp', `out${path.delimiter}`], { cwd });
  t.like(run, { status: 0, stdout: 'Tests: 1 passed, 0 failed, 0 skipped.\n' }, run.stderr);
});

test("a build's JVMs are refused one trace file", async (t) => {
  const words = ['java', '--trace', 'all.trace', '-cp', CLASSES, 'other.Plain'];
  const run = await racecheck(words, { cwd: workspace(t) });
  t.is(run.status, 125);
  t.regex(run.stderr, /would overwrite all.trace/);
});

test('an attempt to attach an agent is named', async (t) => {
  const cwd = workspace(t);
  const attach = (_, child) => {
    writeFiles(cwd, { [`.attach_pid${child.pid}`]: '' });
    if (!child.killed) child.kill('SIGQUIT');
  };
  const words = ['test', '-cp', CLASSES, 'other.Waiting'];
  const run = await racecheck(words, { cwd, input: null, onStdout: attach });
  t.is(run.status, 125);
  t.regex(run.stderr, /tried to attach/);
});

test('a class path without JUnit is refused', async (t) => {
  const run = await racecheck(['test', '-cp', '.'], { cwd: workspace(t) });
  t.is(run.status, 125);
  t.regex(run.stderr, /has no JUnit/);
});

test('the JVMs of one build share a store and a report', async (t) => {
  const root = workspace(t, { 'one/pom.xml': '', 'two/pom.xml': '' });
  const launcher = (await racecheck(['java-path'])).stdout.trim();
  t.regex((await execute(launcher, ['-version'])).stderr, /version "\d+/);
  const fork = (build, module, name) =>
    execute(launcher, ['-cp', CLASSES, 'org.junit.runner.JUnitCore', name], {
      cwd: path.join(root, module),
      env: {
        MAVEN_CMD_LINE_ARGS: 'test',
        MAVEN_PROJECTBASEDIR: root,
        RACECHECK_BUILD: build,
        JAVA_HOME: ROOT,
      },
    });
  t.is((await fork('a', 'one', 'racy.First')).status, 66);
  t.is((await fork('a', 'two', 'racy.Second')).status, 66);
  t.deepEqual(await storedTests(root), {
    'racy.Base.total': ['racy.First#adds', 'racy.Second#adds'],
  });
  t.deepEqual(await storedTests(root, '--run', '1'), { 'racy.Base.total': ['racy.First#adds'] });
  const html = fs.readFileSync(path.join(root, '.racecheck', 'report.html'), 'utf8');
  t.regex(html, /racy\.First#adds, racy\.Second#adds/);

  const [id] = /^[\da-f]{8}/m.exec((await racecheck(['runs', '--findings'], { cwd: root })).stdout);
  t.regex(
    (await racecheck(['replay', id], { cwd: root })).stderr,
    /of a build, with only racy\.Second#adds[^]*found 1 data race/,
  );

  t.is((await fork('b', 'one', 'other.Clean')).status, 0);
  t.deepEqual(await storedTests(root), {});
});
