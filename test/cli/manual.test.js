// The commands that the README and the help show are ones that work.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { javaVersion } from '../../dist/cli/launch/jdk.js';
import { JUNIT_STAND_IN } from '../support/junit-stand-in.js';
import { execute, JDK, racecheck, RACECHECK, ROOT, runJdkTool } from '../support/processes.js';
import { readJson, workspace } from '../support/workspace.js';

const MAIN = `public class Main {
  static int total;
  public static void main(String[] args) throws Exception {
    Thread other = new Thread(() -> total++);
    other.start();
    total++;
    other.join();
  }
}`;
const MAIN_TEST = `public class MainTest {
  @org.junit.Test public void adds() throws Exception { Main.main(null); }
}`;
const CHECKING = /^racecheck (?:run|test|explore|replay|analyze) (?!.*--(?:baseline|export|help))/;

/** Without those that need a build tool, which `test/real/` runs. */
function readmeCommands() {
  const readme = fs.readFileSync(path.join(ROOT, 'README.md'), 'utf8');
  return [...readme.matchAll(/^```(?:sh|bash|console)\n([^]*?)^```/gm)]
    .flatMap(([, block]) => block.replaceAll('\\\n', ' ').split('\n'))
    .map((line) => line.replace(/^(?:\$ )?(?:npx )?/, ''))
    .filter((line) => /^racecheck (?!mvn |gradle )/.test(line));
}

/** A project with one race, as `app.jar`, as `classes` with a test, and as `Main.java`. */
async function racyProject(t) {
  const sources = { ...JUNIT_STAND_IN, 'Main.java': MAIN, 'MainTest.java': MAIN_TEST };
  const cwd = workspace(t, sources);
  fs.symlinkSync(path.join(ROOT, 'examples'), path.join(cwd, 'examples'));
  await runJdkTool('javac', ['-d', 'classes', ...Object.keys(sources)], { cwd });
  await runJdkTool('jar', ['-cfe', 'app.jar', 'Main', '-C', 'classes', 'Main.class'], { cwd });
  return cwd;
}

test("the README's commands run, in their order", async (t) => {
  const cwd = await racyProject(t);
  const commands = readmeCommands();
  t.true(commands.length >= 3);
  let id;
  for (const command of commands) {
    const typed = command
      .replace(/\bPATH\b/, 'classes')
      .replace(/\bMainClass\b/, 'Main')
      .replace(/\b(?:(?:FINDING-)?ID|[\da-f]{8})\b/, id);
    const script = `racecheck() { "$NODE" "$ENTRY" "$@"; }; ${typed}`;
    const env = { NODE: process.execPath, ENTRY: RACECHECK };
    const { status, stderr } = await execute('bash', ['-c', script], { cwd, env });
    t.true(
      (CHECKING.test(command) ? [66] : [0, 66]).includes(status),
      `${typed}: ${status}\n${stderr}`,
    );
    for (const [, file] of typed.matchAll(/--(?:html|json|sarif|junit|trace|output|export) (\S+)/g))
      t.true(fs.existsSync(path.join(cwd, file)), file);
    id = /\[([\da-f]{8})\]/.exec(stderr)?.[1] ?? id;
  }
});

test("every command's help shows an example of it", async (t) => {
  const { stdout } = await racecheck(['--help']);
  const listed = stdout
    .split(/^Commands:\n/m)[1]
    .split('\n\n')[0]
    .match(/(?<=^ {2})[\w-]+/gm);
  t.true(listed.includes('run') && listed.includes('prune'));
  for (const name of listed.filter((each) => each !== 'help')) {
    const help = await racecheck([name, '--help']);
    t.is(help.status, 0);
    t.regex(help.stdout, new RegExp(`^Examples?:\\n.*racecheck ${name}\\b`, 'm'));
  }
});

test('--version names the JDK in use, or says that there is none', async (t) => {
  const cwd = workspace(t);
  const own = `racecheck ${readJson(ROOT, 'package.json').version}\n`;
  const { stdout } = await racecheck(['--version'], { cwd });
  t.true(stdout.startsWith(`${own}JDK ${javaVersion(JDK)} at ${JDK}\n`), stdout);
  const without = await racecheck(['--version'], { cwd, env: { JAVA_HOME: '', PATH: cwd } });
  t.is(without.status, 0);
  t.true(without.stdout.startsWith(`${own}JDK: found no JDK; install`), without.stdout);
});
