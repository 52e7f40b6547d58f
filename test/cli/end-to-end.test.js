// The whole command, with the real VM.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { execute, racecheck, ROOT, runJdkTool, signalAt } from '../support/processes.js';
import { assertRefused } from '../support/refusal.js';
import { readJson, remove, temporaryFolder, workspace, writeFiles } from '../support/workspace.js';

function program(name, body, members = '') {
  return `package app; public class ${name} { ${members}
    public static void main(String[] args) throws Exception { ${body} } }`;
}

const SOURCES = {
  'Greeting.java': `package lib; public class Greeting {
    public static String to(String[] names) { return "Hello " + String.join("|", names); } }`,
  'Greet.java': program('Greet', 'System.out.println(lib.Greeting.to(args));'),
  'Cat.java': program('Cat', 'System.in.transferTo(System.out); System.out.flush();'),
  'Spin.java': program('Spin', 'System.out.println("spinning"); for (;;) {}'),
  'Lend.java': program('Lend', 'for (int i = 0; i < 9; i++) "ab".getChars(0, 2, new char[2], 0);'),
  'Exit.java': program('Exit', 'System.exit(7);'),
  'Throw.java': program('Throw', 'throw new IllegalStateException("on purpose");'),
  'Assert.java': program('Assert', 'assert false : System.getProperty("why");'),
  'Stuck.java': program('Stuck', 'synchronized (args) { args.wait(); }'),
  'Race.java': program(
    'Race',
    'Thread other = new Thread(() -> count++, "other"); other.start(); count++; other.join();',
    'static int count;',
  ),
};

const built = temporaryFolder();
const at = (name) => path.join(built, name);

test.before(async () => {
  const manifest = 'Main-Class: app.Greet\nClass-Path: lib/greeting.jar\n';
  writeFiles(built, { ...SOURCES, manifest, 'lib/.keep': '' });
  const tool = (name, line) => runJdkTool(name, line.split(' '), { cwd: built });
  await tool('javac', `-d classes ${Object.keys(SOURCES).join(' ')}`);
  await tool('jar', 'cf lib/greeting.jar -C classes lib');
  await tool('jar', 'cfm app.jar manifest -C classes app');
});

test.after.always(() => remove(built));

async function run(t, args, { files, ...options } = {}) {
  const cwd = workspace(t, files);
  const result = await racecheck(['run', '--json', 'report.json', ...args], { cwd, ...options });
  return { ...result, cwd, report: () => readJson(cwd, 'report.json') };
}

const main = (name) => ['-cp', at('classes'), `app.${name}`];

test('a jar runs by its Main-Class and Class-Path, with its arguments', async (t) => {
  const result = await run(t, [at('app.jar'), 'two words', '--seed', '']);
  t.like(result, { status: 0, stdout: 'Hello two words|--seed|\n' }, result.stderr);
  t.like(result.report(), { outcome: 'exited', exitCode: 0 });
});

test('a class path may have wildcards and entries that do not exist', async (t) => {
  const withoutClassPath = [at('absent'), at('lib/*')].join(path.delimiter);
  const files = { 'Greet.java': SOURCES['Greet.java'] };
  const source = await run(t, ['-cp', withoutClassPath, 'Greet.java', 'a'], { files });
  t.like(source, { status: 0, stdout: 'Hello a\n' }, source.stderr);
  const jars = await run(t, ['-cp', at('*'), 'app.Greet', 'b']);
  t.like(jars, { status: 0, stdout: 'Hello b\n' }, jars.stderr);
});

test('a source file in a package is checked, alike on every run', async (t) => {
  const [first, second] = await Promise.all([1, 2].map(() => run(t, [at('Race.java')])));
  t.is(first.status, 66, first.stderr);
  t.like(first.report(), { findings: [{ variable: 'app.Race.count' }] });
  t.deepEqual(second.report(), first.report());
});

test('a race is printed, stored, and reported again', async (t) => {
  const { status, stderr, cwd, report } = await run(t, ['--stats', ...main('Race')]);
  t.is(status, 66, stderr);
  t.regex(stderr, /^Data race on app.Race.count[^]*"other" was started by "main"/);
  t.true(report().stats.accesses >= report().stats.checks && report().stats.checks > 0);
  t.is((await racecheck(['report'], { cwd })).stdout, stderr);
  const json = await racecheck(['report', '--format', 'json'], { cwd });
  t.deepEqual(JSON.parse(json.stdout), report());
});

test('a race fails nothing with --fail-on none, and is not seen with --detector none', async (t) => {
  const tolerated = await run(t, ['--fail-on', 'none', ...main('Race')]);
  t.deepEqual([tolerated.status, tolerated.report().findings.length], [0, 1]);
  const unchecked = await run(t, ['--detector', 'none', ...main('Race')]);
  t.deepEqual([unchecked.status, unchecked.report().findings.length], [0, 0]);
});

test('a deadlock is reported', async (t) => {
  const { status, report } = await run(t, main('Stuck'));
  t.is(status, 66);
  t.like(report(), { outcome: 'deadlock', findings: [{ threads: [{ thread: 'main' }] }] });
});

test("the status is the program's own", async (t) => {
  t.is((await run(t, main('Exit'))).status, 7);
  const thrown = await run(t, main('Throw'));
  t.is(thrown.status, 1);
  t.regex(thrown.stderr, /^Exception in thread "main" java.lang.IllegalStateException: on purpose/);
});

test('-ea and -D reach the program', async (t) => {
  t.is((await run(t, main('Assert'))).status, 0);
  t.regex((await run(t, ['-ea', '-Dwhy=told to', ...main('Assert')])).stderr, /Error: told to\n/);
});

test('the program reads stdin', async (t) => {
  const input = 'añb\n'.repeat(30_000);
  t.like(await run(t, main('Cat'), { input }), { status: 0, stdout: input });
});

test('--dump-compiled writes JavaScript', async (t) => {
  const options = ['--compile-threshold', '2', '--dump-compiled', 'js'];
  const { status, cwd } = await run(t, [...options, at('app.jar')]);
  t.is(status, 0);
  t.true(fs.readdirSync(path.join(cwd, 'js')).length > 0);
});

test('a method is compiled although its calls are watched', async (t) => {
  const options = ['--compile-threshold', '5', '--dump-compiled', 'js'];
  const { cwd } = await run(t, [...options, ...main('Lend')]);
  const compiled = fs.readdirSync(path.join(cwd, 'js'));
  t.true(compiled.some((name) => /java_lang_String_getChars\.js$/.test(name)));
});

for (const [name, state] of Object.entries({ Spin: 'spins', Cat: 'waits for input' })) {
  test(`the timeout stops a program that ${state}`, async (t) => {
    const { status, report } = await run(t, ['--timeout', '3', ...main(name)], { input: null });
    t.is(status, 124);
    t.like(report(), { outcome: 'timeout', exitCode: null });
  });
}

test('SIGINT stops a program that spins', async (t) => {
  const { status, report } = await run(t, main('Spin'), { onStdout: signalAt('spin', 'SIGINT') });
  t.is(status, 130);
  t.like(report(), { outcome: 'interrupted' });
});

const refused = test.macro(async (t, makeArguments, message, makeFiles) => {
  const result = await run(t, makeArguments(), { files: makeFiles?.() });
  assertRefused(t, result, result.cwd, message);
});

function tooNewClass() {
  const bytes = fs.readFileSync(at('classes/app/Exit.class'));
  const majorVersionOffset = 6;
  bytes.writeUInt16BE(99, majorVersionOffset);
  return { 'app/Exit.class': bytes };
}

const notes = () => ({ 'notes.jar': 'plain text' });
const cutJar = () => ({ 'cut.jar': fs.readFileSync(at('app.jar')).subarray(0, 700) });
const oldJdk = () => ({ 'jdk/lib/modules': '', 'jdk/release': 'JAVA_VERSION="11.0.2"\n' });
const library = () => [at('lib/greeting.jar')];
const noMainMethod = () => ['-cp', at('classes'), 'lib.Greeting'];
const onOldJdk = () => ['--jdk', 'jdk', at('app.jar')];

test('a file that is no jar is refused', refused, () => ['notes.jar'], /notes.jar/, notes);
test('a truncated jar is refused', refused, () => ['cut.jar'], /cut.jar/, cutJar);
test('a jar without Main-Class is refused', refused, library, /greeting.jar/);
test('a missing main class is refused', refused, () => main('Absent'), /app.Absent/);
test('a class without main is refused', refused, noMainMethod, /lib.Greeting/);
test('too new a class is refused', refused, () => ['app.Exit'], /app.Exit/, tooNewClass);
test('an unsupported JDK is refused', refused, onOldJdk, /17/, oldJdk);

test('the demo of npm start finds its race', async (t) => {
  const cwd = workspace(t);
  for (const name of ['bin', 'examples'])
    fs.symlinkSync(path.join(ROOT, name), path.join(cwd, name));
  const demo = await execute(process.execPath, [path.join(ROOT, 'dist/examples/demo.js')], { cwd });
  t.is(demo.status, 0, demo.stderr);
  t.deepEqual(demo.stderr.match(/^Data race on \S+/gm), [
    'Data race on shop.Checkout$Ledger.totalCents',
  ]);
});

test('the benchmark runs a workload beside java', async (t) => {
  const args = ['dist/bench/run.js', '--only', 'Hello', '--seed', '1'];
  const { status, stdout } = await execute(process.execPath, args, { cwd: ROOT });
  t.is(status, 0, stdout);
  t.regex(stdout, /^Hello( +\d+\.\d+){3} +\d+( +\d+\.\d+){2}$/m);
});
