/** `npm run bench:search`: schedules a second on one job, and peak memory at two lengths of search. */
import path from 'node:path';
import { findJdk } from '../cli/launch/jdk.js';
import { compile, inBenchFolder, type MeasuredRun, racecheck, succeeded } from './harness.js';

const SOURCES = 'test-programs/schedules';
const PROGRAMS = ['FreeListStamped', 'ReadOnlyWhenOpen', 'TransferGated', 'WhileAroundWait'];
const LENGTHS = [1000, 10_000];

function measure(folder: string, program: string, schedules: number): MeasuredRun {
  return succeeded(
    racecheck(folder, 'explore', '--schedules', String(schedules), '-cp', folder, program),
  );
}

function line(cells: readonly string[]): string {
  return cells.map((cell, at) => (at === 0 ? cell.padEnd(18) : cell.padStart(14))).join('');
}

await inBenchFolder((folder) => {
  const sources = PROGRAMS.map((name) => path.join(SOURCES, `${name}.java`));
  compile(sources, findJdk(), folder);
  console.log(line(['program', 'schedules/s', ...LENGTHS.map((length) => `MB at ${length}`)]));
  for (const program of PROGRAMS) {
    const measurements = LENGTHS.map((length) => measure(folder, program, length));
    const rate = LENGTHS[1] / measurements[1].seconds;
    const figures = [rate, ...measurements.map(({ megabytes }) => megabytes)];
    console.log(line([program, ...figures.map((figure) => figure.toFixed(0))]));
  }
});
