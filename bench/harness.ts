/** What the benchmarks share: a folder to work in, and timed processes. */
import {
  execFileSync,
  spawnSync,
  type SpawnSyncOptions,
  type SpawnSyncReturns,
} from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { jdkTool } from '../cli/launch/jdk.js';

export type TimedRun = SpawnSyncReturns<string> & { readonly seconds: number };

export interface MeasuredRun extends TimedRun {
  readonly cpuSeconds: number;
  /** At its peak. */
  readonly megabytes: number;
}

const KILOBYTES_PER_MEGABYTE = 1024;
const MICROS_PER_SECOND = 1e6;
const USAGE_DESCRIPTOR = 3;

/** The folder is removed afterwards. A failure becomes one line, and the exit status 1. */
export async function inBenchFolder(work: (folder: string) => void | Promise<void>): Promise<void> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'racecheck-bench-'));
  try {
    await work(folder);
  } catch (error) {
    console.error(`bench: ${(error as Error).message}`);
    process.exitCode = 1;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

export function machineLine(jdkHome: string): string {
  const processor = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`;
  return `Node ${process.version}, ${jdkHome}, ${processor}`;
}

export function compile(
  sources: readonly string[],
  jdkHome: string,
  folder: string,
  options: readonly string[] = [],
): void {
  execFileSync(jdkTool(jdkHome, 'javac'), ['-g', '-d', folder, ...options, ...sources]);
}

/** A process that runs into `options.timeout` is no failure. */
export function timed(
  command: string,
  args: readonly string[],
  options: SpawnSyncOptions = {},
): TimedRun {
  const start = performance.now();
  const run = spawnSync(command, args, {
    ...options,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  if (run.error && (run.error as NodeJS.ErrnoException).code !== 'ETIMEDOUT') throw run.error;
  return { ...run, seconds: (performance.now() - start) / 1000 };
}

export function succeeded<Run extends TimedRun>(run: Run): Run {
  if (run.status !== 0) throw new Error(`a run ended with ${run.status}:\n${run.stderr}`);
  return run;
}

/** The whole command with its start-up, on a store in the folder. */
export function racecheck(folder: string, command: string, ...args: string[]): MeasuredRun {
  const own = ['bin/racecheck.js', command, '--db', path.join(folder, 'races.db')];
  const run = timed(process.execPath, ['--require', './bench/usage-probe.cjs', ...own, ...args]);
  // A process that was killed has written nothing, and its figures are NaN.
  const usage: NodeJS.ResourceUsage = JSON.parse(run.output[USAGE_DESCRIPTOR] || '{}');
  return {
    ...run,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / MICROS_PER_SECOND,
    megabytes: usage.maxRSS / KILOBYTES_PER_MEGABYTE,
  };
}
