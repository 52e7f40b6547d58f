// Whose finding each race is, and what follows for the gate and the reports.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { attributed } from '../../dist/reports/whose/attribution.js';
import { racecheck, ROOT, runJdkTool } from '../support/processes.js';
import { DEADLOCK, FIELD_RACE } from '../support/sample-findings.js';
import { warmRacecheck } from '../support/warm-runs.js';
import { readJson, remove, temporaryFolder, workspace } from '../support/workspace.js';

const SOURCES = ['lib/Kit.java', 'app/Main.java'].map((file) =>
  path.join(ROOT, 'test/fixtures/whose', file),
);
const PROGRAM = ['-cp', `app.jar${path.delimiter}kit.jar`, 'app.Main'];
const cwd = temporaryFolder();
let whole;

const run = (...args) => warmRacecheck(['run', ...args], { cwd });
const report = (...args) => racecheck(['report', '--run', '1', ...args], { cwd });
const summaryOf = (text) => text.slice(text.indexOf('racecheck: found'));
const variablesOf = (findings, own) =>
  findings.flatMap((each) => (each.own === own ? each.variable : [])).sort();

test.before(async () => {
  await runJdkTool('javac', ['-d', 'out', ...SOURCES], { cwd });
  await runJdkTool('jar', ['cf', 'kit.jar', '-C', 'out', 'lib'], { cwd });
  await runJdkTool('jar', ['cf', 'app.jar', '-C', 'out', 'app'], { cwd });
  whole = await run('--json', 'all.json', '--html', 'all.html', ...PROGRAM);
});

test.after.always(() => remove(cwd));

test("sharing an object that is not made for it is the user's race, and a library's slip is not", (t) => {
  const { findings } = readJson(cwd, 'all.json');
  t.deepEqual(variablesOf(findings, false), [
    'lib.Kit$Meter.marks',
    'lib.Kit$Name.hash',
    'lib.Kit$Poller.polls',
    'lib.Kit$Registry.lookups',
    'lib.Kit$Scratch.length',
  ]);
  t.deepEqual(
    variablesOf(findings, true).filter((name) => /^(?:lib|java)\./.test(name)),
    [
      ...['java.util.ArrayList', 'java.util.ArrayList'],
      ...['lib.Kit$Cursor.position', 'lib.Kit$Parser.input', 'lib.Kit$Printer.column'],
    ],
  );
});

test('the races on one object are one entry, and those on two objects of a class are two', (t) => {
  const summary = summaryOf(whole.stderr);
  const entries = summary.match(/(?<=^ {2}\[\w+\] ).*/gm);
  t.is(entries.length, 7, summary);
  for (const title of [
    'one lib.Kit$Parser, shared through app.Main.PARSER, with 3 data races',
    'one app.Main$Splitter, shared through app.Main.SPLITTER, with 3 data races',
    'one shared lib.Kit$Printer, with 1 data race',
  ])
    t.true(entries.includes(title), summary);
  t.regex(summary, /Main\.java:\d+\), inside lib\.Kit\$Parser\.parse\n[^]*its own Parser/);
});

test("libraries' findings come last, by jar, and their frames fold until asked for", async (t) => {
  t.regex(whole.stderr, /\nIn libraries.*\n {2}kit\.jar: 5 data races\n(?: {4}\[.*\n){5}The prog/);
  t.regex(whole.stderr, /\n {6}\.\.\. 6 frames in kit\.jar\n {6}at app\.Main/);
  t.notRegex(whole.stderr, /Data race on lib\.Kit\$Meter/);
  const html = fs.readFileSync(path.join(cwd, 'all.html'), 'utf8');
  t.regex(html, /<summary>6 frames in kit\.jar<[^]*<h2>In kit\.jar: 5 data races/);
  const { stdout } = await report('--full');
  t.regex(stdout, /Data race on lib\.Kit\$Meter/);
  t.notRegex(stdout, /frames in kit/);
});

test.serial(
  "--gate own passes libraries' findings, also under --on-race, and the default does not",
  async (t) => {
    const gated = await run('--gate', 'own', '--on-race', 'halt', ...PROGRAM, 'libraries');
    t.is(gated.status, 0, gated.stderr);
    t.regex(gated.stderr, /none in your own code[^]*--gate own lets 5 findings in libraries pass/);
    t.is((await run(...PROGRAM, 'libraries')).status, 66);
    t.is((await run('--gate', 'own', '--own', 'lib', ...PROGRAM, 'libraries')).status, 66);
  },
);

test('a stored run is judged again by --own, and a pattern that matches nothing is warned of', async (t) => {
  const { stdout } = await report('--own', 'lib.*', '--own', 'app', '--format', 'json');
  t.deepEqual(variablesOf(JSON.parse(stdout).findings, false), []);
  t.regex((await report('--own', 'ap', '--gate', 'own')).stdout, /Warning: --own matches no class/);
});

test("a build's modules are the user's, and its dependencies, tools and proxies are not", (t) => {
  const isOwn = (changes, tests) => {
    const accesses = FIELD_RACE.accesses.map((access) => ({
      ...access,
      stack: [{ ...access.stack[0], ...changes }],
      startedAt: [],
    }));
    return attributed({ ...FIELD_RACE, accesses, tests }).own;
  };
  t.true(isOwn({ jar: '/shop/core/target/core-1.jar' }));
  t.true(isOwn({ jar: '/shop/core/build/libs/core.jar' }));
  t.true(isOwn({ jar: '/shop/app.jar!/BOOT-INF/classes' }));
  t.true(isOwn({ jar: '/jars/shop.jar' }, ['shop.CartTest#adds']));
  t.false(isOwn({ jar: '/jars/shop.jar' }, ['till.TillTest#adds']));
  t.false(isOwn({ jar: '/shop/target/dependency/cart.jar' }));
  t.false(isOwn({ jar: '/shop/app.jar!/BOOT-INF/lib/cart.jar' }));
  t.false(isOwn({ class: 'org.junit.runners.Suite' }));
  t.false(isOwn({ class: 'shop.Cart$$SpringCGLIB$$0' }));
});

test("a deadlock is a library's only if the program outlives it and none of its code is stuck", (t) => {
  const others = { patterns: ['till'] };
  t.true(attributed(DEADLOCK, others).own);
  t.true(attributed({ ...DEADLOCK, outlived: true }).own);
  t.false(attributed({ ...DEADLOCK, outlived: true }, others).own);
});

test('init writes a gate that runs accept, and overwrites no settings', async (t) => {
  const project = workspace(t, { 'pom.xml': '' });
  const { status, stdout } = await racecheck(['init'], { cwd: project });
  t.is(status, 0);
  t.regex(stdout, /\.gitignore:\n {2}\.racecheck\/\n[^]*racecheck mvn /);
  const settings = readJson(project, 'racecheck.json');
  t.deepEqual(settings, { gate: 'own', failOn: ['data-race', 'deadlock', 'failure', 'unchecked'] });
  const again = await racecheck(['init'], { cwd: project });
  t.is(again.status, 125);
  t.regex(again.stderr, /racecheck\.json exists already/);
});
