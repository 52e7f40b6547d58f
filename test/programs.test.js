// Pick programs with `npx ava test/programs.test.js -m 'races/Plain*'`, and a seed with TEST_SEED.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { java, racecheck } from './support/processes.js';
import { classesOf, listPrograms } from './support/test-programs.js';
import { warmRacecheck } from './support/warm-runs.js';
import { readJson, remove, temporaryFolder } from './support/workspace.js';

const SEED = process.env.TEST_SEED ?? '0';
const OTHER_TIERS = [['--no-compile'], ['--compile-threshold', '2']];
/** The other tiers treble a program's cost, so otherwise only those that ask for them get them. */
const ALL_GET_TIERS = process.env.TEST_TIERS === 'all';

const WARM_FOLDERS = ['races', 'memory-model', 'incidental', 'deadlocks'];

const scratch = temporaryFolder();
test.after.always(() => remove(scratch));

/** Every run of a program starts in the same, empty folder: its name is an input too. */
async function launch(program, command, options) {
  const cwd = path.join(scratch, program.folder, program.name);
  remove(cwd);
  fs.mkdirSync(cwd, { recursive: true });
  const target = ['-cp', await classesOf(program.folder, program.jdk), program.name];
  return { cwd, ...(await command([...options, ...target], { cwd, jdk: program.jdk })) };
}

/** What a program asks of the JDK and the system is tried with the real command. */
function commandFor({ folder }, tier) {
  const isReal =
    folder === 'operating-system' || (tier.length === 0 && !WARM_FOLDERS.includes(folder));
  return isReal ? racecheck : warmRacecheck;
}

async function check(program, tier) {
  const options = ['run', '--jdk', program.jdk, '--seed', SEED, '--json', 'report.json', ...tier];
  const run = await launch(program, commandFor(program, tier), options);
  if (run.signal !== null || run.status === 125) {
    throw new Error(`${options.join(' ')} ended with ${run.signal ?? 125}:\n${run.stderr}`);
  }
  return { ...run, report: readJson(run.cwd, 'report.json') };
}

async function runBesideJava(program) {
  const deadlocks = program.verdicts.includes('deadlock');
  const reference = deadlocks ? undefined : await launch(program, java, []);
  return { reference, run: await check(program, []) };
}

function lineOf(program, { stack }) {
  return stack.find(({ file }) => file === program.file)?.line;
}

/** Returns where the race is, to tell it from the others. */
function assertRace(t, program, { variable, accesses }) {
  t.is(accesses.length, 2);
  t.not(accesses[0].thread, accesses[1].thread);
  t.true(accesses.some(({ kind }) => kind === 'write'));
  const lines = accesses.map((access) => lineOf(program, access));
  for (const line of lines) {
    t.true(program.racingLines.includes(line), `${variable} is blamed on unmarked line ${line}`);
  }
  return `${variable} at ${lines.sort()}`;
}

function assertVerdict(t, program, { report, stderr }) {
  const races = report.findings.filter(({ kind }) => kind === 'data-race');
  const found = report.findings.map(({ kind, variable }) => (variable ? `race ${variable}` : kind));
  const expected = program.findings;
  t.deepEqual([...new Set(found)].sort(), expected.toSorted(), stderr);
  const places = races.map((race) => assertRace(t, program, race));
  t.deepEqual(places, [...new Set(places)], 'a race is reported twice');
  if (!program.racesOnEveryLine) return;
  const blamed = races.flatMap(({ accesses }) => accesses.map((each) => lineOf(program, each)));
  t.deepEqual(
    [...new Set(blamed)].sort((a, b) => a - b),
    program.racingLines,
  );
}

function assertSameAsJava(t, run, reference) {
  t.is(run.stdout, reference.stdout, run.stderr);
  t.is(run.report.outcome, 'exited');
  t.is(run.report.exitCode & 0xff, reference.status);
  t.is(run.status, run.report.findings.length > 0 ? 66 : reference.status);
}

/** Another process's timing decides which data the JDK's threads touch, and so the count of it. */
function repeatablePart(program, { checked, ...report }) {
  return program.folder === 'operating-system' ? report : { ...report, checked };
}

const programs = listPrograms().filter(({ folder }) => folder !== 'schedules');

for (const program of programs) {
  const title = `${program.folder}/${program.name}`;
  if (program.jdk === undefined) {
    test.skip(`${title} needs a newer JDK`, () => {});
    continue;
  }
  let started;
  const firstRun = () => (started ??= runBesideJava(program));

  test(`${title} gets its verdict`, async (t) => {
    t.not(program.verdicts.length, 0, 'the program has no "// expect:" line');
    const { run, reference } = await firstRun();
    if (reference) assertSameAsJava(t, run, reference);
    else t.like(run, { status: 66, report: { outcome: 'deadlock' } });
    if (!program.verdicts.includes('any')) assertVerdict(t, program, run);
  });

  if (!ALL_GET_TIERS && !program.isAboutTiers) continue;
  test(`${title} runs alike in every tier`, async (t) => {
    const essence = ({ stdout, status, report }) => ({
      stdout,
      status,
      report: repeatablePart(program, report),
    });
    const { run } = await firstRun();
    for (const tier of OTHER_TIERS) {
      t.deepEqual(essence(await check(program, tier)), essence(run), tier.join(' '));
    }
  });
}
