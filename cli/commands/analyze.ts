/** `racecheck analyze`: runs detectors on a recorded trace, with no VM. */
import { TraceError, type TraceHeader } from '../../instrumentation/trace/format.js';
import { headerOf } from '../../instrumentation/trace/read/play-trace.js';
import { readKnownFindings } from '../files/known-findings.js';
import { checkReportFiles, inputsNamedIn } from '../files/publish.js';
import type { RunOptions } from '../options/run-options.js';
import { checksFor, execute } from '../run/execute.js';
import { RunLog } from '../run/run-log.js';
import { analysisSettingsOf } from '../run/settings.js';
import { watchStopRequests } from '../run/stop-requests.js';
import { UserError } from '../user-error.js';

function readHeader(trace: string): TraceHeader {
  try {
    return headerOf(trace);
  } catch (error) {
    throw error instanceof TraceError ? new UserError(error.message) : error;
  }
}

/** `options` are those of `analysisOptions`. Returns the exit status. */
export async function analyzeCommand(
  trace: string,
  options: RunOptions,
  typed: readonly string[],
): Promise<number> {
  const known = readKnownFindings(options);
  checkReportFiles(options, [trace, ...inputsNamedIn(options)]);
  const settings = analysisSettingsOf(trace, readHeader(trace), options, typed);
  // A project's settings may name `escape`, which needs the stores that a trace does not have.
  const filter = options.filter.filter((name) => name !== 'escape');
  const checks = checksFor({ ...options, filter, onRace: 'report' }, settings);
  const job = { ...checks, launch: { trace }, known };
  const stop = watchStopRequests(options.timeout);
  return execute(job, new RunLog(options.db, settings, known), options, stop, {});
}
