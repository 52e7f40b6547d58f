// What the command answers before any VM starts.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { execute, racecheck, ROOT } from '../support/processes.js';
import { assertRefused } from '../support/refusal.js';
import { workspace } from '../support/workspace.js';

const REFUSALS = {
  run: /name what to run/,
  'run absent.jar': /cannot read absent.jar: no such file/,
  'run -jar absent': /cannot read absent: no such file/,
  'run Absent.java': /cannot read Absent.java: no such file/,
  'run ./folder': /is not a file; .*-cp/,
  'run Main.class': /is a class file/,
  'run -cp absent.jar Main': /nothing on the class path absent.jar exists/,
  'run -cp': /-cp needs a value/,
  'run @absent': /cannot read the argument file absent/,
  'run --sed 1 app.jar': /unknown option '--sed' \(Did you mean --seed\?\)/,
  'run --seed -1 app.jar': /--seed.*whole number/,
  'run --seed=4294967296 app.jar': /--seed.*whole number/,
  'run --timeout 0 app.jar': /--timeout.*above 0/,
  'run --detector eraser app.jar': /Choose from fasttrack/,
  'run --fail-on races app.jar': /Choose from data-race/,
  'run --compile-threshold 0 app.jar': /whole number from 1/,
  'run --dump-compiled app.jar/dump app.jar': /cannot make the folder/,
  'run --db= app.jar': /Give a path/,
  'run --jdk folder app.jar': /--jdk names folder, which has no lib\/modules/,
  'run --json app.jar app.jar': /would overwrite app.jar/,
  'run --db a.db --json ./a.db app.jar': /would overwrite a.db/,
  'run --json app.jar -cp folder:app.jar Main': /would overwrite app.jar/,
  'run --json folder/file @folder/file app.jar': /would overwrite folder.file/,
  'run -Xmxlots app.jar': /-Xmxlots has no valid size/,
  'run -D=1 app.jar': /names no property/,
  'run --add-opens java.base app.jar': /takes module\/package=/,
  'run -agentlib:jdwp app.jar': /native agents are not supported/,
  'run --patch-module shop app.jar': /--patch-module takes module=path/,
  'run --patch-module java.base=folder app.jar': /cannot patch java.base/,
  report: /there is no store at/,
  'report --format yaml': /choices are text, json/,
  'report --run first': /whole number from 1/,
  'run --detector absent.mjs app.jar': /There is no file absent.mjs/,
  'run --filter all app.jar': /Choose from span/,
  'run --on-race stop app.jar': /choices are report, halt, throw/,
  'run --include a,b app.jar': /one pattern for class names/,
  'run --html a --sarif ./a app.jar': /would overwrite a/,
  'run --source-path absent app.jar': /no folder or jar absent/,
  'run --baseline absent app.jar': /cannot read the baseline absent: no such file/,
  'run --suppressions folder app.jar': /cannot read the suppressions folder/,
  'run --baseline folder/file --json folder/file app.jar': /would overwrite folder.file/,
  baseline: /there is no store at/,
  show: /missing required argument 'id'/,
  prune: /say which runs to delete/,
  walk: /unknown command 'walk'/,
};

test("no report replaces the project's settings", async (t) => {
  const cwd = workspace(t, { 'app.jar': '', 'racecheck.json': '{}' });
  const run = await racecheck(['run', '--json', 'racecheck.json', 'app.jar'], { cwd });
  assertRefused(t, run, cwd, /would overwrite racecheck.json/);
});

for (const [line, message] of Object.entries(REFUSALS)) {
  test(`racecheck ${line} is refused in one line`, async (t) => {
    const cwd = workspace(t, { 'app.jar': '', 'folder/file': '' });
    assertRefused(t, await racecheck(line.split(' '), { cwd }), cwd, message);
  });
}

test('with no JDK, one line says what to install', async (t) => {
  const cwd = workspace(t, { 'app.jar': '' });
  const env = { PATH: cwd, JAVA_HOME: undefined };
  assertRefused(t, await racecheck(['run', 'app.jar'], { cwd, env }), cwd, /install JDK 17/);

  const setUp = [path.join(ROOT, 'scripts/set-up.js'), '--need-jdk'];
  const { status, stderr } = await execute(process.execPath, setUp, { env });
  t.is(status, 1);
  t.regex(stderr, /^racecheck: .*install JDK 17.*\n$/);
});

test("a source file that does not compile gets javac's words, and leaves nothing", async (t) => {
  const cwd = workspace(t, { 'Broken.java': 'class Broken { int x = "text"; }' });
  const temporary = workspace(t);
  const run = await racecheck(['run', 'Broken.java'], { cwd, env: { TMPDIR: temporary } });
  t.is(run.status, 125);
  t.regex(run.stderr, /^racecheck: javac could not compile Broken.java\n +Broken.java:1: /);
  t.deepEqual(fs.readdirSync(temporary), []);
  t.deepEqual(fs.readdirSync(cwd), ['Broken.java']);
});

test('the help and the manual name the same options', async (t) => {
  const helps = await Promise.all(
    ['run', 'report', 'baseline', 'runs', 'show', 'prune'].map((name) =>
      racecheck([name, '--help']),
    ),
  );
  const manual = fs.readFileSync(path.join(ROOT, 'docs/usage.md'), 'utf8');
  for (const { status, stdout } of helps) {
    t.is(status, 0);
    for (const option of stdout.match(/(?<=^ {2})--[\w-]+/gm))
      t.true(manual.includes(option), option);
  }
});

test('without a command, the help is an error', async (t) => {
  const { status, stderr } = await racecheck([]);
  t.is(status, 125);
  t.regex(stderr, /^Usage: racecheck/);
});
