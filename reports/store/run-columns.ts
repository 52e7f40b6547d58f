/** How a run's settings, ending and counts map to the columns of `runs`, in both directions. */
import {
  type Counts,
  type Ending,
  type Leftovers,
  NO_LEFTOVERS,
  type RunReport,
  type RunSettings,
} from '../run-report.js';
import type { Rows, RunEndColumns, RunStartColumns } from './tables.js';

export function startColumns(settings: RunSettings, startedAt: string): RunStartColumns {
  const { racecheckVersion, arguments: typed, workingDirectory, target, ...rest } = settings;
  const { jdkHome, seed, detectors, ...details } = rest;
  return {
    racecheck_version: racecheckVersion,
    arguments: JSON.stringify(typed),
    working_directory: workingDirectory,
    target,
    jdk_home: jdkHome,
    seed,
    detectors: JSON.stringify(detectors),
    started_at: startedAt,
    details: JSON.stringify(details),
  };
}

export function endColumns(
  ending: Ending,
  counts: Counts | undefined,
  leftovers: Leftovers,
): RunEndColumns {
  return {
    ended_at: new Date().toISOString(),
    outcome: ending.outcome,
    exit_code: ending.outcome === 'exited' ? ending.exitCode : null,
    signal: ending.outcome === 'interrupted' ? ending.signal : null,
    error_message: ending.outcome === 'error' ? ending.message : null,
    error_details: ending.outcome === 'error' ? JSON.stringify(ending.details) : null,
    access_count: counts?.accesses ?? null,
    check_count: counts?.checks ?? null,
    leftovers: JSON.stringify(leftovers),
  };
}

function endingOf(row: RunEndColumns): Ending | undefined {
  const { outcome } = row;
  switch (outcome) {
    case null:
      return undefined;
    case 'exited':
      return { outcome, exitCode: row.exit_code! };
    case 'interrupted':
      return { outcome, signal: row.signal! };
    case 'error':
      return { outcome, message: row.error_message!, details: JSON.parse(row.error_details!) };
    case 'deadlock':
    case 'halted':
    case 'timeout':
      return { outcome };
    default:
      throw new Error(`a run has the unknown outcome ${outcome satisfies never}`);
  }
}

export function runOf(row: Rows['runs']): Omit<RunReport, 'judged'> {
  const { access_count: accesses, check_count: checks } = row;
  const { course, ...details } = JSON.parse(row.details);
  return {
    number: row.id,
    startedAt: row.started_at,
    settings: {
      racecheckVersion: row.racecheck_version,
      arguments: JSON.parse(row.arguments),
      workingDirectory: row.working_directory,
      target: row.target,
      jdkHome: row.jdk_home,
      seed: row.seed,
      detectors: JSON.parse(row.detectors),
      ...details,
    },
    ...(course !== undefined && { course }),
    leftovers: row.leftovers === null ? NO_LEFTOVERS : JSON.parse(row.leftovers),
    ending: endingOf(row),
    counts: accesses === null || checks === null ? undefined : { accesses, checks },
  };
}
