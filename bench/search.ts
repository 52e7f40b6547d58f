/** `npm run bench:search`: schedules a second on one job, and peak memory at two lengths of search. */
import path from 'node:path';
import { findJdk } from '../cli/launch/jdk.js';
import { compile, inBenchFolder, type MeasuredRun, racecheck, succeeded } from './harness.js';
import { fetchJars } from './workloads.js';

const SOURCES = 'test-programs/schedules';
const PROGRAMS = ['FreeListStamped', 'ReadOnlyWhenOpen', 'TransferGated', 'WhileAroundWait'];
const TEST = 'TicketsTest';
const JUNIT = 'org.junit.platform:junit-platform-console-standalone:1.10.2';
const [SHORT, LONG] = [2000, 20_000];
const HEADINGS = ['a second', 'a CPU second', 'once warm', `MB at ${SHORT}`, `MB at ${LONG}`];

function line(cells: readonly string[]): string {
  return cells.map((cell, at) => (at === 0 ? cell.padEnd(22) : cell.padStart(14))).join('');
}

/** Returns the longer search. The first two figures include start-up, and the third is for the schedules between the two lengths. */
function printRow(name: string, search: (...options: string[]) => MeasuredRun): MeasuredRun {
  const [short, long] = [SHORT, LONG].map((count) =>
    succeeded(search('--schedules', String(count))),
  );
  const rates = [
    LONG / long.seconds,
    LONG / long.cpuSeconds,
    (LONG - SHORT) / (long.seconds - short.seconds),
  ];
  const figures = [...rates, short.megabytes, long.megabytes];
  console.log(line([name, ...figures.map((figure) => figure.toFixed(0))]));
  return long;
}

await inBenchFolder(async (folder) => {
  const classPath = [folder, ...(await fetchJars([JUNIT]))].join(path.delimiter);
  const sources = [...PROGRAMS.map((name) => path.join(SOURCES, name)), `bench/search/${TEST}`];
  compile(
    sources.map((source) => `${source}.java`),
    findJdk(),
    folder,
    ['-cp', classPath],
  );
  const searchOf =
    (target: string, command: string, ...flags: string[]) =>
    (...options: string[]) =>
      racecheck(folder, command, ...flags, ...options, '-cp', classPath, target);
  console.log(line(['schedules', ...HEADINGS]));
  for (const program of PROGRAMS) printRow(program, searchOf(program, 'explore'));
  const main = printRow(`${TEST}, main`, searchOf(TEST, 'explore'));
  const test = printRow(`${TEST}, JUnit 5`, searchOf(TEST, 'test', '--explore'));
  console.log(`JUnit 5 takes ${(test.seconds / main.seconds).toFixed(2)} times as long as main.`);
});
