/** `racecheck run`: one execution of a program, checked and recorded. */
import fs from 'node:fs';
import {
  type Ending,
  findingsWith,
  type RunReport,
  type RunSettings,
} from '../../reports/run-report.js';
import { preloadSqlite } from '../../reports/store/connection.js';
import type { LaunchOptions, Target } from '../../vm/launch-options.js';
import { ExitStatus, exitStatusOf } from '../exit-status.js';
import { readKnownFindings } from '../files/known-findings.js';
import { checkReportFiles, publishReports } from '../files/publish.js';
import { findJdk } from '../launch/jdk.js';
import { resolveTarget } from '../launch/target.js';
import type { LaunchLine } from '../options/launch-line.js';
import { moduleProperties } from '../options/module-options.js';
import type { RunOptions } from '../options/run-options.js';
import { ProgressLine } from '../run/progress-line.js';
import { Recorder } from '../run/recorder.js';
import { filtersFor, recordingFor } from '../run/recording.js';
import { runSettingsOf } from '../run/settings.js';
import { stopReason, watchStopRequests } from '../run/stop-requests.js';
import {
  type Crew,
  type Job,
  type RunObserver,
  type RunResult,
  Supervisor,
} from '../run/supervisor.js';
import { printWarning } from '../terminal.js';
import { systemReason, UserError } from '../user-error.js';

const ESCAPE_WARNING = '--filter escape keeps the first race, but may lose later ones';

/** How a command that is built on `run` departs from it. */
export interface Variation {
  readonly settings?: (usual: RunSettings) => RunSettings;
  /** Starts the workers, where one is not enough. */
  readonly crew?: (job: Job, observer: RunObserver, stop: AbortSignal) => Crew;
  /** Has the last word on how the run ended. */
  readonly ending?: (usual: Ending) => Ending;
  /** Returns whether every report was written. */
  readonly publish?: (report: RunReport) => Promise<boolean>;
}

function launchFor(
  target: Target,
  jdkHome: string,
  line: LaunchLine,
  options: RunOptions,
): LaunchOptions {
  const { java } = line;
  return {
    jdkHome,
    target,
    programArguments: line.programArguments,
    properties: Object.fromEntries(java.properties),
    assertionSwitches: java.assertionSwitches,
    addOpens: java.addOpens,
    addExports: java.addExports,
    addModules: java.addModules,
    ...(java.modules.size > 0 && { moduleProperties: moduleProperties(java.modules, jdkHome) }),
    enablePreview: java.enablePreview,
    verify: java.verify,
    maxHeapBytes: java.maxHeapBytes,
    stackBytes: java.stackBytes,
    seed: options.seed,
    clock: options.clock,
    compileThreshold: options.compile ? options.compileThreshold : Infinity,
    dumpCompiledTo: options.dumpCompiled,
  };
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

function makeDumpFolder(folder: string): void {
  try {
    fs.mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new UserError(`cannot make the folder ${folder}: ${systemReason(error)}`);
  }
}

/** Returns the exit status. */
async function conclude(
  recorder: Recorder,
  result: RunResult,
  options: RunOptions,
  variation: Variation,
): Promise<number> {
  const ending = variation.ending?.(result.ending) ?? result.ending;
  // The VM refused its input, so there was no run to store.
  if (ending.outcome === 'error' && !recorder.hasStarted) {
    throw new UserError(ending.message, ending.details);
  }
  const report = recorder.finish({ ...result, ending });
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
  recorder: Recorder,
  options: RunOptions,
  stop: AbortSignal,
  variation: Variation,
): Promise<number> {
  const crew: Crew = variation.crew?.(job, recorder, stop) ?? new Supervisor(job, recorder, stop);
  preloadSqlite();
  const progress = new ProgressLine(
    () => recorder.newFindingCount,
    () => crew.progress,
  );
  if (options.progress) progress.start();
  let status: number = ExitStatus.couldNotCheck;
  try {
    const result = await crew.result.finally(() => progress.stop());
    status = await conclude(recorder, result, options, variation);
    return status;
  } finally {
    if (!(await crew.shutDown())) dieBySignal(status);
  }
}

/** `typed` is the whole command line after `racecheck`. Returns the exit status. */
export async function runCommand(
  line: LaunchLine,
  options: RunOptions,
  typed: readonly string[],
  variation: Variation = {},
): Promise<number> {
  if (!line.target) {
    throw new UserError('name what to run: app.jar, -cp PATH MainClass, or Main.java');
  }
  const known = readKnownFindings(options);
  const { db, baseline = [], suppressions = [] } = options;
  checkReportFiles(options, [db, line.target, baseline, suppressions].flat());
  if (options.dumpCompiled !== undefined) makeDumpFolder(options.dumpCompiled);
  if (options.filter.includes('escape')) printWarning(ESCAPE_WARNING);
  for (const agent of line.java.agents) printWarning(`${agent} is skipped: agents do not run`);
  const jdkHome = findJdk(options.jdk);
  const settings = runSettingsOf(
    { typed, line: { ...line, target: line.target }, options },
    jdkHome,
  );
  const checks = checksFor(options, settings);
  const recorder = new Recorder(db, variation.settings?.(settings) ?? settings, known);
  const stop = watchStopRequests(options.timeout);
  const target = await resolveTarget(line.target, line.java, jdkHome, stop).catch((error) => {
    // A stop request kills javac, which is no fault in the source.
    if (!stop.aborted) throw error;
  });
  if (!target || stop.aborted) {
    return conclude(recorder, { ending: stopReason(stop), counts: undefined }, options, variation);
  }
  const job = { ...checks, launch: launchFor(target, jdkHome, line, options), known };
  return execute(job, recorder, options, stop, variation);
}
