// The expected patterns are model-labelled. TEST_SEED picks the schedule.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT, runJdkTool } from '../support/processes.js';
import { classesOf } from '../support/test-programs.js';
import { warmRacecheck } from '../support/warm-runs.js';
import { readJson, remove, temporaryFolder, workspace, writeFiles } from '../support/workspace.js';

const FIXTURES = path.join(ROOT, 'test/fixtures/diagnosis');
const IDIOMS = path.join(FIXTURES, 'Idioms.java');
const RUN = ['run', '--seed', process.env.TEST_SEED ?? '0', '--json', 'report.json'];

async function check(cwd, target) {
  const { stderr } = await warmRacecheck([...RUN, ...target], { cwd });
  return { stderr, ...readJson(cwd, 'report.json') };
}

function patternsOf(findings) {
  const entries = findings.map(({ variable, diagnosis }) => [
    variable,
    diagnosis?.pattern ?? 'none',
  ]);
  return Object.fromEntries(entries);
}

const EXPECTED = readJson(FIXTURES, 'race-programs.json');

/** One VM runs all the racy programs in turn, which spares each its start. */
const IN_TURN = `public class InTurn { public static void main(String[] names) throws Exception {
  for (String name : names)
    Class.forName(name).getMethod("main", String[].class).invoke(null, (Object) new String[0]); } }`;

const scratch = temporaryFolder();
test.after.always(() => remove(scratch));

let programs;
async function checkPrograms() {
  writeFiles(scratch, { 'programs/InTurn.java': IN_TURN });
  const target = ['-cp', await classesOf('races'), 'InTurn.java', ...Object.keys(EXPECTED)];
  return check(path.join(scratch, 'programs'), target);
}

async function findingsOf(name) {
  const { findings } = await (programs ??= checkPrograms());
  return findings.filter(({ accesses }) =>
    accesses[1].stack.some(({ file }) => file === `${name}.java`),
  );
}

for (const [name, expected] of Object.entries(EXPECTED)) {
  test(`${name} gets its diagnosis, or none`, async (t) => {
    t.deepEqual(patternsOf(await findingsOf(name)), expected);
  });
}

let idioms;
const checkIdioms = () => (idioms ??= check(scratch, [IDIOMS]));

test('idioms are told from their look-alikes', async (t) => {
  const lines = fs.readFileSync(IDIOMS, 'utf8').matchAll(/\/\/ diagnosis: (\S+) (\S+)/g);
  const { findings, suppressed } = await checkIdioms();
  const expected = Object.fromEntries([...lines].map((match) => match.slice(1)));
  t.deepEqual(patternsOf([...findings, ...suppressed]), expected);
});

test('the state of a leaked object is grouped under the reference', async (t) => {
  const { findings, stderr } = await checkIdioms();
  const variableOf = (wanted) => findings.find(({ id }) => id === wanted).variable;
  const leaked = findings.filter(({ publishedBy }) => publishedBy);
  t.deepEqual(
    leaked.map(({ variable, publishedBy }) => [variable, variableOf(publishedBy)]).sort(),
    [
      ['Idioms$Config.port', 'Idioms.config'],
      ['Idioms$Service.timeout', 'Idioms.service'],
      ['java.util.TreeMap', 'Idioms.table'],
    ],
  );
  t.regex(stderr, /Published through it:\n +\[\w+\] Idioms\$Config.port/);
});

test('an annotation named LazyInit suppresses its field, whatever its retention', async (t) => {
  const { suppressed } = await checkIdioms();
  t.like(suppressed, [{ variable: 'Idioms.marked', suppressedBy: '@LazyInit' }]);
  t.is(suppressed.length, 1);
});

test('an object whose fields are all final is never called half built', async (t) => {
  const { findings } = await checkIdioms();
  const causeOf = (name) => findings.find(({ variable }) => variable === name).diagnosis.cause;
  t.notRegex(causeOf('Idioms.registry'), /half built/);
  t.regex(causeOf('Idioms.config'), /half built/);
});

const PROPERTY = `class Property { int count;
  int getCount() { return count; }
  void setCount(int value) { count = value; } }`;
const USER = `public class User { public static void main(String[] args) {
  Property it = new Property();
  Runnable add = () -> it.setCount(it.getCount() + 1);
  new Thread(add).start(); add.run(); } }`;

test("a Kotlin property's accessor stands for the line that called it", async (t) => {
  const cwd = workspace(t);
  writeFiles(cwd, { 'Property.java': PROPERTY, 'User.java': USER });
  await runJdkTool('javac', ['Property.java', 'User.java'], { cwd });
  // Kotlin's compiler writes the same methods, and this name has the same length.
  const file = path.join(cwd, 'Property.class');
  const bytes = fs.readFileSync(file, 'latin1').replace('Property.java', 'Properties.kt');
  fs.writeFileSync(file, bytes, 'latin1');
  const [{ accesses, diagnosis }] = (await check(cwd, ['-cp', '.', 'User'])).findings;
  const access = { stack: [{ file: 'User.java', line: 3 }], accessors: [{ class: 'Property' }] };
  t.like(accesses, [access, access]);
  t.is(diagnosis.pattern, 'lost-update');

  writeFiles(cwd, { 'rules.txt': 'race_top:Property.setCount\n' });
  const run = await check(cwd, ['--suppressions', 'rules.txt', '-cp', '.', 'User']);
  t.deepEqual([run.findings.length, run.suppressed.length], [0, 1]);
});

test('two different locks are named, and so is what each thread did last', async (t) => {
  const findings = await findingsOf('WrongLock');
  t.regex(findings[0].diagnosis.cause, /holds WrongLock\.class/);
  t.regex(findings[0].diagnosis.cause, /holds this \(WrongLock@\d+\)/);
  for (const { lastSynchronization } of findings[0].accesses) {
    t.regex(lastSynchronization, /^was started by "main"$|^acquired .*WrongLock/);
  }
});

for (const [name, pattern] of Object.entries({
  LockCycleBesideSpinner: 'lock-cycle',
  InitializersWaitForEachOther: 'initialization-cycle',
  LatchNeverCounted: undefined,
})) {
  test(`the deadlock of ${name} is ${pattern ?? 'no pattern'}`, async (t) => {
    const { findings } = await check(workspace(t), ['-cp', await classesOf('deadlocks'), name]);
    t.deepEqual(
      findings.map(({ diagnosis }) => diagnosis?.pattern),
      [pattern],
    );
  });
}
