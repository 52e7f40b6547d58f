/** Sees a job through: starts its workers, records what they find, and gives the exit status. */

import { findingsWith, type RunReport, type RunSettings } from '../../reports/run-report.js';
import { preloadSqlite } from '../../reports/store/connection.js';
import { ExitStatus, exitStatusOf } from '../exit-status.js';
import { publishReports } from '../files/publish.js';
import type { RunOptions } from '../options/run-options.js';
import { UserError } from '../user-error.js';
import { ProgressLine } from './progress-line.js';
import type { RunLog } from './run-log.js';
import { filtersFor, recordingFor } from './recording.js';
import { type Crew, type Job, type RunObserver, type RunResult, Supervisor } from './supervisor.js';

/** How a command that is built on `run` departs from it. */
export interface Variation {
  readonly settings?: (usual: RunSettings) => RunSettings;
  /** Starts the workers, where one is not enough. */
  readonly crew?: (job: Job, observer: RunObserver, stop: AbortSignal) => Crew;
  /** Returns whether every report was written. */
  readonly publish?: (report: RunReport) => Promise<boolean>;
}

export function checksFor(
  options: RunOptions,
  settings: RunSettings,
): Omit<Job, 'launch' | 'known'> {
  return {
    recording: recordingFor(options, settings),
    detectors: options.detector,
    filters: filtersFor(options),
    onRace: options.onRace,
    include: options.include ?? [],
    exclude: options.exclude ?? [],
    countAccesses: options.stats === true,
    failOn: options.failOn,
  };
}

/** Returns the exit status. */
export async function conclude(
  log: RunLog,
  result: RunResult,
  options: RunOptions,
  variation: Variation,
): Promise<number> {
  // The VM refused its input, so there was no run to store.
  if (result.ending.outcome === 'error' && !log.hasStarted) {
    throw new UserError(result.ending.message, result.ending.details);
  }
  const report = log.finish(result);
  const ending = report.ending ?? result.ending;
  const isPublished = await (variation.publish?.(report) ?? publishReports(report, options));
  if (!isPublished || report.number === undefined) return ExitStatus.couldNotCheck;
  // How the recorded program exited is no verdict on the analysis of its trace.
  const isAnalysed = report.settings.isAnalysis && ending.outcome === 'exited';
  const judged = isAnalysed ? { ...ending, exitCode: ExitStatus.success } : ending;
  return exitStatusOf(judged, findingsWith('new', report), options.failOn);
}

/** The only way out while the worker is stuck in a system call is a signal's default action. */
function dieBySignal(status: number): void {
  const signal = status === ExitStatus.SIGINT ? 'SIGINT' : 'SIGTERM';
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

export async function execute(
  job: Job,
  log: RunLog,
  options: RunOptions,
  stop: AbortSignal,
  variation: Variation,
): Promise<number> {
  const crew: Crew = variation.crew?.(job, log, stop) ?? new Supervisor(job, log, stop);
  preloadSqlite();
  const progress = new ProgressLine(
    () => log.newFindingCount,
    () => crew.progress ?? log.tests.progressText,
  );
  if (options.progress) progress.start(() => log.tests.progressText !== undefined);
  let status: number = ExitStatus.couldNotCheck;
  try {
    const result = await crew.result.finally(() => progress.stop());
    status = await conclude(log, result, options, variation);
    return status;
  } finally {
    if (!(await crew.shutDown())) dieBySignal(status);
  }
}
