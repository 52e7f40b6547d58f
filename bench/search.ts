/** `npm run bench:search`: schedules a second on one job, and peak memory at two lengths of search. */
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findJdk, jdkTool } from '../cli/launch/jdk.js';

const SOURCES = 'test-programs/schedules';
const PROGRAMS = ['FreeListStamped', 'ReadOnlyWhenOpen', 'TransferGated', 'WhileAroundWait'];
const LENGTHS = [1000, 10_000];
const PROBE = path.resolve('bench/peak-memory.cjs');

interface Measurement {
  readonly seconds: number;
  readonly megabytes: number;
}

function measure(folder: string, program: string, schedules: number): Measurement {
  const options = ['--schedules', String(schedules), '--db', path.join(folder, 'races.db')];
  const command = [
    '--require',
    PROBE,
    'bin/racecheck.js',
    'explore',
    ...options,
    '-cp',
    folder,
    program,
  ];
  const start = performance.now();
  const { status, stderr, output } = spawnSync(process.execPath, command, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${program} ended with ${status}:\n${stderr}`);
  return { seconds, megabytes: Number(output[3]) / 1024 };
}

function line(cells: readonly string[]): string {
  return cells.map((cell, at) => (at === 0 ? cell.padEnd(18) : cell.padStart(14))).join('');
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'racecheck-bench-'));
try {
  const sources = PROGRAMS.map((name) => path.join(SOURCES, `${name}.java`));
  execFileSync(jdkTool(findJdk(undefined), 'javac'), ['-g', '-d', folder, ...sources]);
  console.log(line(['program', 'schedules/s', ...LENGTHS.map((length) => `MB at ${length}`)]));
  for (const program of PROGRAMS) {
    const measurements = LENGTHS.map((length) => measure(folder, program, length));
    const rate = LENGTHS[1] / measurements[1].seconds;
    const figures = [rate, ...measurements.map(({ megabytes }) => megabytes)];
    console.log(line([program, ...figures.map((figure) => figure.toFixed(0))]));
  }
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
