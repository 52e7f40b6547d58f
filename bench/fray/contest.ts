/** Times one tool's search, and puts it into a table. */
import path from 'node:path';
import { timed, type TimedRun } from '../harness.js';

export const RACECHECK = [process.execPath, path.resolve('bin/racecheck.js')];
const COLUMN_WIDTH = 24;

export interface Contest {
  readonly jdk: string;
  readonly folder: string;
  /** See `installFray`. */
  readonly frayJava: readonly string[];
}

/** How a tool names the schedule that showed a bug, and what it counts from. */
export interface Announcement {
  readonly pattern: RegExp;
  readonly first: number;
}

export const RACECHECK_FOUND: Announcement = { pattern: /Schedule (\d+) /, first: 1 };
export const FRAY_FOUND: Announcement = { pattern: /Error found at iter: (\d+)/, first: 0 };

export function runFor(
  seconds: number,
  [command, ...words]: readonly string[],
  cwd: string,
): TimedRun {
  return timed(command, words, {
    cwd,
    timeout: seconds * 1000,
    killSignal: 'SIGKILL',
    maxBuffer: Infinity,
  });
}

export function firstBug(run: TimedRun, { pattern, first }: Announcement): string {
  const seconds = run.seconds.toFixed(1);
  const number = pattern.exec(run.stdout + run.stderr)?.[1];
  if (number !== undefined) return `${seconds} s, schedule ${Number(number) - first + 1}`;
  const hasSearched = run.status === 0 || run.signal === 'SIGKILL';
  return hasSearched ? `missed (${seconds} s)` : `failed with ${run.signal ?? run.status}`;
}

export function printRow(...cells: string[]): void {
  console.log(
    cells
      .map((cell) => cell.padEnd(COLUMN_WIDTH))
      .join('')
      .trimEnd(),
  );
}
