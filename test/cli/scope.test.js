// `--include` and `--exclude`, and the runs in which they leave nothing to check.
import test from 'ava';
import path from 'node:path';
import { execute, racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { readJson, remove, temporaryFolder, workspace, writeFiles } from '../support/workspace.js';

const racing = (packageName, work) => `package ${packageName};
  public class Main {
    static int count;
    public static void main(String[] args) throws Exception {
      Thread other = new Thread(() -> count++);
      other.start();
      count++;
      other.join();
      ${work}
    }
  }`;

const classes = temporaryFolder();
test.before(() => {
  const sources = {
    'shop/Main.java': racing('shop', 'lib.Main.main(args);'),
    'lib/Main.java': racing('lib', ''),
  };
  writeFiles(classes, sources);
  return runJdkTool('javac', Object.keys(sources), { cwd: classes });
});
test.after.always(() => remove(classes));

const TARGET = ['-cp', classes, 'shop.Main'];

async function check(t, line) {
  const cwd = workspace(t);
  const run = await racecheck([...line.split(' '), '--json', 'report.json', ...TARGET], { cwd });
  const { outcome, findings } = readJson(cwd, 'report.json');
  return { ...run, outcome, variables: findings.map(({ variable }) => variable) };
}

for (const line of ['run --include shop.*', 'run --exclude lib', 'explore --include shop']) {
  test(`${line} checks those classes alone`, async (t) => {
    const run = await check(t, line);
    t.like(run, { status: 66, variables: ['shop.Main.count'] }, run.stderr);
    t.is(run.variables.length, 1);
    t.notRegex(run.stderr, /nothing was checked/);
  });
}

for (const command of ['run', 'explore --schedules 3']) {
  test(`${command} does not pass with an --include that matches nothing`, async (t) => {
    const run = await check(t, `${command} --include com.shop.*`);
    t.like(run, { status: 125, outcome: 'error' });
    t.regex(run.stderr, /nothing was checked: no class that matches --include/);
  });
}

test('to exclude everything gets a warning', async (t) => {
  const run = await check(t, 'run --exclude *');
  t.is(run.status, 0);
  t.regex(run.stderr, /warning: nothing was checked: --exclude/);
});

test("one of a build's JVMs may have no included class", async (t) => {
  const cwd = workspace(t, { 'racecheck.json': '{ "include": "other.module.*" }' });
  const run = await execute(path.join(ROOT, 'bin', 'java'), TARGET, { cwd });
  t.is(run.status, 0);
  t.regex(run.stderr, /warning: nothing was checked/);
});
