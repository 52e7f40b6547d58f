/** Judges the benchmark's measurements and lays them out. */
import type { Finding } from '../detectors/findings.js';

export interface Column {
  readonly heading: string;
  readonly digits: number;
  readonly hasMean?: boolean;
}

export const seconds = (heading: string): Column => ({ heading: `${heading} (s)`, digits: 2 });
export const megabytes = (heading: string): Column => ({ heading: `${heading} (MB)`, digits: 0 });
export const ratio = (heading: string, digits = 1): Column => ({ heading, digits, hasMean: true });

/** A workload's figures, or why it has none. */
export type Row = readonly number[] | Error;

interface Output {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function faultOf(
  java: Output,
  racecheck: Output,
  findings: readonly Finding[],
): string | undefined {
  const failure = ({ status, stderr }: Output): string => `${status}: ${stderr.split('\n')[0]}`;
  if (java.status !== 0) return `java exited with ${failure(java)}`;
  if (findings.length > 0) return `racecheck reported a ${findings[0].kind}`;
  if (racecheck.status !== 0) return `racecheck exited with ${failure(racecheck)}`;
  if (racecheck.stdout === java.stdout) return undefined;
  return `racecheck printed "${racecheck.stdout.trim()}", and java "${java.stdout.trim()}"`;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

function line(name: string, columns: readonly Column[], cells: readonly string[]): string {
  const padded = cells.map((cell, at) =>
    cell.padStart(Math.max(columns[at].heading.length, 7) + 2),
  );
  return (name.padEnd(16) + padded.join('')).trimEnd();
}

export function headingLine(columns: readonly Column[]): string {
  return line(
    'workload',
    columns,
    columns.map(({ heading }) => heading),
  );
}

export function rowLine(name: string, columns: readonly Column[], row: Row): string {
  if (row instanceof Error) return `${name.padEnd(16)}FAILED: ${row.message.split('\n')[0]}`;
  return line(
    name,
    columns,
    row.map((figure, at) => figure.toFixed(columns[at].digits)),
  );
}

/** There is no mean once a workload has failed: leaving it out could only flatter. */
export function meanLine(columns: readonly Column[], rows: readonly Row[]): string | undefined {
  const figures = rows.filter((row): row is readonly number[] => !(row instanceof Error));
  if (rows.length === 0 || figures.length < rows.length) return undefined;
  const meanOf = (at: number): number =>
    Math.exp(figures.reduce((sum, row) => sum + Math.log(row[at]), 0) / figures.length);
  const cells = columns.map(({ hasMean, digits }, at) =>
    hasMean ? meanOf(at).toFixed(digits) : '',
  );
  return line('geometric mean', columns, cells);
}
