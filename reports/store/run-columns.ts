/** How a run's settings, ending and counts map to the columns of `runs`, in both directions. */
import type { Counts, Ending, RunReport, RunSettings } from '../run-report.js';
import type { Rows, RunEndColumns, RunStartColumns } from './tables.js';

export function startColumns(settings: RunSettings): RunStartColumns {
  return {
    racecheck_version: settings.racecheckVersion,
    arguments: JSON.stringify(settings.arguments),
    working_directory: settings.workingDirectory,
    target: settings.target,
    jdk_home: settings.jdkHome,
    seed: settings.seed,
    detectors: JSON.stringify(settings.detectors),
    started_at: new Date().toISOString(),
  };
}

export function endColumns(ending: Ending, counts: Counts | undefined): RunEndColumns {
  return {
    ended_at: new Date().toISOString(),
    outcome: ending.outcome,
    exit_code: ending.outcome === 'exited' ? ending.exitCode : null,
    signal: ending.outcome === 'interrupted' ? ending.signal : null,
    error_message: ending.outcome === 'error' ? ending.message : null,
    error_details: ending.outcome === 'error' ? JSON.stringify(ending.details) : null,
    access_count: counts?.accesses ?? null,
    check_count: counts?.checks ?? null,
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

export function runOf(row: Rows['runs']): Omit<RunReport, 'findings'> {
  const { access_count: accesses, check_count: checks } = row;
  return {
    number: row.id,
    settings: {
      racecheckVersion: row.racecheck_version,
      arguments: JSON.parse(row.arguments),
      workingDirectory: row.working_directory,
      target: row.target,
      jdkHome: row.jdk_home,
      seed: row.seed,
      detectors: JSON.parse(row.detectors),
    },
    ending: endingOf(row),
    counts: accesses === null || checks === null ? undefined : { accesses, checks },
  };
}
