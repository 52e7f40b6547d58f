/** `npm run bench:recall`: what share of planted races one run of a long program finds. */
import { Command } from 'commander';
import fs from 'node:fs';
import path from 'node:path';
import { findJdk } from '../../cli/launch/jdk.js';
import { parseCount } from '../../cli/options/parsers.js';
import type { Finding } from '../../detectors/findings.js';
import { Random } from '../../vm/random.js';
import { compile, inBenchFolder, timed } from '../harness.js';
import { type Plant, plantIn, raceShownBy } from './planting.js';

const SOURCES = 'bench/recall/programs';
const PROGRAMS = ['Shop', 'Analytics', 'Ingest', 'Suite'];
const FINDINGS_STATUS = 66;

interface Options {
  readonly plantings: number;
  readonly first: number;
  readonly command: string;
  readonly jdk?: string;
}

interface Outcome {
  readonly program: string;
  readonly plant: Plant;
  readonly isFound: boolean;
}

interface Trial {
  readonly outcomes: readonly Outcome[];
  readonly falseFindings: readonly Finding[];
}

/** A program that did not run to its end would only seem to hide its races. */
function findingsOf(folder: string, command: readonly string[], program: string): Finding[] {
  const report = path.join(folder, 'report.json');
  const own = ['--db', path.join(folder, 'races.db'), '--json', report, '-cp', folder, program];
  const { status, stderr } = timed(process.execPath, [...command, ...own]);
  if (status !== 0 && status !== FINDINGS_STATUS)
    throw new Error(`${program} ended with ${status}:\n${stderr}`);
  const { outcome, exitCode, findings } = JSON.parse(fs.readFileSync(report, 'utf8'));
  if (outcome !== 'exited' || exitCode !== 0) throw new Error(`${program} failed:\n${stderr}`);
  return findings;
}

function tryPlanting(
  folder: string,
  command: readonly string[],
  jdkHome: string,
  program: string,
  planting: number,
): Trial {
  const correct = fs.readFileSync(path.join(SOURCES, `${program}.java`), 'utf8');
  const { source, plants } = plantIn(correct, new Random(planting, PROGRAMS.indexOf(program)));
  const file = path.join(folder, `${program}.java`);
  fs.writeFileSync(file, source);
  compile([file], jdkHome, folder);
  const findings = findingsOf(folder, command, program);
  const found = new Set(findings.map((finding) => raceShownBy(finding, plants)));
  const races = plants.filter(({ isRace }) => isRace);
  return {
    outcomes: races.map((plant) => ({ program, plant, isFound: found.has(plant) })),
    falseFindings: findings.filter((finding) => raceShownBy(finding, plants) === undefined),
  };
}

function recallLine(name: string, outcomes: readonly Outcome[]): string {
  const found = outcomes.filter(({ isFound }) => isFound).length;
  const percent = ((100 * found) / outcomes.length).toFixed(1);
  return `${name.padEnd(28)}${`${found} of ${outcomes.length}`.padStart(12)}${percent.padStart(8)}%`;
}

function sharersOf({ sharers }: Plant): string {
  if (sharers < 8) return ' 4 to 7';
  return sharers < 32 ? ' 8 to 31' : '32 or more';
}

const GROUPINGS: readonly ((outcome: Outcome) => string)[] = [
  ({ program }) => program,
  ({ plant }) => plant.kind.name,
  ({ plant }) => `shared by ${sharersOf(plant)}`,
  ({ plant }) => (plant.isOldCode ? 'in code that ran before' : 'in new code'),
];

function printRecall(outcomes: readonly Outcome[]): void {
  for (const groupOf of GROUPINGS) {
    for (const group of [...new Set(outcomes.map(groupOf))].sort()) {
      const members = outcomes.filter((outcome) => groupOf(outcome) === group);
      console.log(recallLine(group, members));
    }
    console.log();
  }
  for (const { program, plant } of outcomes.filter(({ isFound }) => !isFound)) {
    const { kind, sharers, first, places } = plant;
    const where = `${sharers} units from ${first}, at place ${places.use}`;
    console.log(`missed in ${program}: ${kind.name}, ${where}`);
  }
  console.log(recallLine('all', outcomes));
}

async function measureRecall(racecheckOptions: string[], options: Options): Promise<void> {
  await inBenchFolder((folder) => {
    const jdkHome = findJdk(options.jdk);
    const command = [options.command, 'run', '--jdk', jdkHome, ...racecheckOptions];
    const plantings = Array.from({ length: options.plantings }, (_, at) => options.first + at);
    const trials = plantings.flatMap((planting) =>
      PROGRAMS.map((program) => tryPlanting(folder, command, jdkHome, program, planting)),
    );
    printRecall(trials.flatMap(({ outcomes }) => outcomes));
    const falseFindings = trials.flatMap((trial) => trial.falseFindings);
    console.log(`false reports: ${falseFindings.length}`);
    if (falseFindings.length > 0) throw new Error(JSON.stringify(falseFindings[0]));
  });
}

await new Command('npm run bench:recall --')
  .argument('[racecheck options...]', 'passed on to racecheck run, such as --order exact')
  .option('--plantings <n>', 'how often each program is planted and run', parseCount, 3)
  .option('--first <n>', 'the number of the first planting, which is its seed', parseCount, 1)
  .option('--command <file>', 'the racecheck.js of another build', 'bin/racecheck.js')
  .option('--jdk <dir>', 'the JDK for javac and racecheck')
  .allowUnknownOption()
  .action(measureRecall)
  .parseAsync();
