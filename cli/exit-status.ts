import os from 'node:os';
import type { Finding } from '../detectors/findings.js';
import type { Ending } from '../reports/run-report.js';

export const ExitStatus = {
  success: 0,
  /** A deadlocked or halted program has no status of its own, and did not run to its end. */
  cutShort: 1,
  findings: 66,
  timeout: 124,
  couldNotCheck: 125,
  SIGINT: 130,
  SIGPIPE: 141,
  SIGTERM: 143,
} as const;

const SIGNAL_BASE = 128;

/** The first rule that applies wins; docs/usage.md has the table. */
export function exitStatusOf(
  ending: Ending,
  findings: readonly Finding[],
  failOn: readonly string[],
): number {
  if (ending.outcome === 'error') return ExitStatus.couldNotCheck;
  if (findings.some(({ kind }) => failOn.includes(kind))) return ExitStatus.findings;
  switch (ending.outcome) {
    case 'timeout':
      return ExitStatus.timeout;
    case 'interrupted':
      return ExitStatus[ending.signal];
    case 'deadlock':
    case 'halted':
      return ExitStatus.cutShort;
    case 'exited':
      return ending.exitCode;
  }
}

/** The status that a shell gives for a process that a signal has ended. */
export function signalStatus(signal: NodeJS.Signals): number {
  return SIGNAL_BASE + os.constants.signals[signal];
}
