/** Sees a job through: starts its workers, records what they find, and gives the exit status. */

import { isSolverInstalled } from '../../detectors/predict/solver.js';
import { failsAsUnchecked } from '../../reports/gate/caveats.js';
import { gatedFindings, type RunReport, type RunSettings } from '../../reports/run-report.js';
import { preloadSqlite } from '../../reports/store/connection.js';
import { renderSummary } from '../../reports/text/summary.js';
import { ExitStatus, exitStatusOf } from '../exit-status.js';
import { publishReports } from '../files/publish.js';
import type { RunOptions } from '../options/run-options.js';
import { STDERR, styleFor, writeStderr } from '../terminal.js';
import { UserError } from '../user-error.js';
import { ProgressLine } from './progress-line.js';
import type { Audience, RunLog } from './run-log.js';
import { filtersFor, recordingFor } from './recording.js';
import type { StopSignal } from './stop-requests.js';
import {
  type JobRunner,
  type Job,
  type RunObserver,
  type RunResult,
  Supervisor,
} from './supervisor.js';

/** How a command that is built on `run` departs from it. */
export interface Variation {
  readonly settings?: (usual: RunSettings) => RunSettings;
  /** Starts the workers, where one is not enough. */
  readonly jobRunner?: (job: Job, observer: RunObserver, stop: AbortSignal) => JobRunner;
  /** Returns whether every report was written. */
  readonly publish?: (report: RunReport) => Promise<boolean>;
  /** In place of the terminal. */
  readonly audience?: Audience;
  /** Returns true if it has dealt with the signal, which then does not stop the run. */
  readonly takesSignal?: (signal: StopSignal) => boolean;
  /** The folder of the group that the run belongs to. */
  readonly group?: string;
  /** Stores the result and announces it, in place of the usual way. Returns the exit status. */
  readonly finish?: (log: RunLog, result: RunResult) => Promise<number>;
}

/** Without its solver, `predict` would miss races in silence. */
function requireSolver(): void {
  if (isSolverInstalled()) return;
  throw new UserError(
    '--detector predict needs the package z3-solver; install racecheck again, without --omit=optional',
  );
}

export function checksFor(
  options: RunOptions,
  settings: RunSettings,
): Omit<Job, 'launch' | 'known'> {
  if (options.detector.includes('predict')) requireSolver();
  return {
    recording: recordingFor(options, settings),
    detectors: options.detector,
    filters: filtersFor(options),
    onRace: options.onRace,
    include: options.include ?? [],
    exclude: options.exclude ?? [],
    countAccesses: options.stats === true,
    failOn: options.failOn,
    gatedCode: options.gate === 'own' ? settings.ownCode : undefined,
  };
}

/** Prints the summary and writes the reports. Returns the exit status. */
export async function announce(
  report: RunReport,
  options: RunOptions,
  publish: Variation['publish'],
): Promise<number> {
  writeStderr(renderSummary(report, styleFor(STDERR)));
  const isPublished = await (publish?.(report) ?? publishReports(report, options));
  const { ending } = report;
  if (!isPublished || report.number === undefined || !ending) return ExitStatus.couldNotCheck;
  if (failsAsUnchecked(report)) return ExitStatus.findings;
  // How the recorded program exited is no verdict on the analysis of its trace.
  const isAnalysed = report.settings.isAnalysis && ending.outcome === 'exited';
  const judged = isAnalysed ? { ...ending, exitCode: ExitStatus.success } : ending;
  return exitStatusOf(judged, gatedFindings(report), options.failOn);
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
  return (
    variation.finish?.(log, result) ?? announce(log.finish(result), options, variation.publish)
  );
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
  const jobRunner: JobRunner =
    variation.jobRunner?.(job, log, stop) ?? new Supervisor(job, log, stop);
  preloadSqlite();
  const progress = new ProgressLine(
    () => log.newFindingCount,
    () => jobRunner.progress ?? log.tests.progressText,
  );
  if (options.progress) progress.start(() => log.tests.progressText !== undefined);
  let status: number = ExitStatus.couldNotCheck;
  try {
    const result = await jobRunner.result.finally(() => progress.stop());
    status = await conclude(log, result, options, variation);
    return status;
  } finally {
    if (!(await jobRunner.shutDown())) dieBySignal(status);
  }
}
