/** One run and what it found: what the store keeps and what every format is rendered from. */
import type { Finding } from '../detectors/findings.js';

export interface RunSettings {
  readonly racecheckVersion: string;
  /** The command line after `racecheck`, as typed. */
  readonly arguments: readonly string[];
  readonly workingDirectory: string;
  /** The jar, main class or source file, as typed. */
  readonly target: string;
  readonly jdkHome: string;
  readonly seed: number;
  readonly detectors: readonly string[];
}

export type Ending =
  | { readonly outcome: 'exited'; readonly exitCode: number }
  | { readonly outcome: 'deadlock' }
  | { readonly outcome: 'halted' }
  | { readonly outcome: 'timeout' }
  | { readonly outcome: 'interrupted'; readonly signal: 'SIGINT' | 'SIGTERM' }
  | { readonly outcome: 'error'; readonly message: string; readonly details: readonly string[] };

export interface Counts {
  readonly accesses: number;
  readonly checks: number;
}

export interface RunReport {
  /** The run's number in the store; undefined when it could not be stored. */
  readonly number: number | undefined;
  readonly settings: RunSettings;
  /** In the order they were found. */
  readonly findings: readonly Finding[];
  /** Undefined for a stored run that is still going, or whose process was killed. */
  readonly ending: Ending | undefined;
  /** Present with `--stats`. */
  readonly counts: Counts | undefined;
}
