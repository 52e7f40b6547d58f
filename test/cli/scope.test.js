// `--include` and `--exclude`, and the runs in which they leave nothing to check.
import test from 'ava';

import { racecheck, runJdkTool } from '../support/processes.js';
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
  const { emptyScope, findings } = readJson(cwd, 'report.json');
  return { ...run, cwd, emptyScope, variables: findings.map(({ variable }) => variable) };
}

for (const line of ['run --include shop.*', 'run --exclude lib', 'explore --include shop']) {
  test(`${line} checks those classes alone`, async (t) => {
    const run = await check(t, line);
    t.like(run, { status: 66, variables: ['shop.Main.count'] }, run.stderr);
    t.is(run.variables.length, 1);
    t.is(run.emptyScope, undefined);
  });
}

for (const [line, emptyScope] of Object.entries({
  'run --include com.shop.*': 'nothing-included',
  'explore --schedules 3 --include com.shop.*': 'nothing-included',
  'run --exclude *': 'all-excluded',
})) {
  test(`${line} says that it checked nothing, and leaves a baseline whole`, async (t) => {
    const run = await check(t, line);
    t.like(run, { status: 0, emptyScope });
    t.regex(run.stderr, /^racecheck: checked nothing: .*--(in|ex)clude/);
    const { cwd } = run;
    writeFiles(cwd, { known: '9f2c41ab data-race shop.Cart.total\n' });
    t.regex(
      (await racecheck(['baseline', '--output', 'known'], { cwd })).stderr,
      /0 added, 0 removed/,
    );
  });
}
