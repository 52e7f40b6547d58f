/** Judges the benchmark's measurements and lays them out. */
import type { Finding } from '../detectors/findings.js';

/** Measures start-up, and so is left out of the mean. */
export const START_UP_WORKLOAD = 'Hello';

export interface Measurement {
  readonly workload: string;
  readonly javaSeconds: number;
  readonly racecheckSeconds: number;
  /** Why the time means nothing, where it does not. */
  readonly fault: string | undefined;
}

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

function ratioOf({ javaSeconds, racecheckSeconds }: Measurement): number {
  return racecheckSeconds / javaSeconds;
}

function row(name: string, ...cells: string[]): string {
  return name.padEnd(16) + cells.map((cell) => cell.padStart(14)).join('');
}

export const HEADING = row('workload', 'java (s)', 'racecheck (s)', 'ratio');

export function measurementLine(measurement: Measurement): string {
  const { workload, javaSeconds, racecheckSeconds, fault } = measurement;
  if (fault !== undefined) return `${row(workload)}FAILED: ${fault}`;
  const ratio = ratioOf(measurement).toFixed(1);
  return row(workload, javaSeconds.toFixed(3), racecheckSeconds.toFixed(3), ratio);
}

/** There is no mean once a workload has failed: leaving it out could only flatter. */
export function meanLine(measurements: readonly Measurement[]): string | undefined {
  const counted = measurements.filter(({ workload }) => workload !== START_UP_WORKLOAD);
  if (counted.length === 0 || counted.some(({ fault }) => fault !== undefined)) return undefined;
  const logSum = counted.reduce((sum, measurement) => sum + Math.log(ratioOf(measurement)), 0);
  return row('geometric mean', '', '', Math.exp(logSum / counted.length).toFixed(1));
}
