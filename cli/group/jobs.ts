/** `racecheck test --jobs`: the command leads a group, whose members each run a share of the classes. */
import { randomUUID } from 'node:crypto';
import { countsLine, type TestCounts } from '../../instrumentation/events/test-progress.js';
import { worstOf } from '../../reports/combine-runs.js';
import type { KnownFindings } from '../../reports/gate/gate.js';
import type { Ending, RunSettings } from '../../reports/run-report.js';
import type { RunOptions } from '../options/run-options.js';
import { ProgressLine } from '../run/progress-line.js';
import { RunLog } from '../run/run-log.js';
import { stopReason, watchStopRequests } from '../run/stop-requests.js';
import { progressTextOf } from '../run/test-watch.js';
import { writeStdout } from '../terminal.js';
import type { JobState } from './job-files.js';
import { type EndedJob, JobProcess } from './job-process.js';
import { announceGroup, memberRuns, withGaps } from './leader.js';
import { errorAmong, gapsAmong, rollCall } from './roll-call.js';
import { RunGroup } from './run-group.js';

function totalCounts(jobs: readonly JobState[]): TestCounts {
  const total = (key: keyof TestCounts): number =>
    jobs.reduce((sum, { counts }) => sum + (counts?.[key] ?? 0), 0);
  return { passed: total('passed'), failed: total('failed'), skipped: total('skipped') };
}

function progressLineFor(jobs: readonly JobProcess[]): ProgressLine {
  const states = (): JobState[] => jobs.map(({ files }) => files.read());
  return new ProgressLine(
    () => new Set(states().flatMap(({ found = [] }) => found)).size,
    () => {
      const now = states();
      return progressTextOf(
        totalCounts(now),
        now.flatMap(({ running = [] }) => running),
      );
    },
  );
}

/** As if one JVM had run all the classes. */
function endingOf(jobs: readonly EndedJob[], stop: AbortSignal): Ending {
  const { ending } = worstOf(jobs);
  if (ending.outcome === 'error') return ending;
  if (stop.aborted) return stopReason(stop);
  const { idleReason } = jobs.find(({ counts }) => counts?.skipped) ?? jobs[0];
  if (idleReason === undefined || jobs.some((job) => job.idleReason === undefined)) return ending;
  return { outcome: 'error', message: idleReason, details: [] };
}

/** Returns the exit status. */
export async function leadJobs(
  count: number,
  settings: RunSettings,
  options: RunOptions,
  known: KnownFindings,
): Promise<number> {
  const build = { id: randomUUID() };
  const log = new RunLog(options.db, { ...settings, build: { ...build, leadsJobs: true } }, known);
  const group = RunGroup.create(build, options);
  const stop = watchStopRequests(options.timeout);
  stop.addEventListener('abort', () => group.stopMembers());
  const jobs = Array.from({ length: count }, (_, at) => new JobProcess(group, [at + 1, count]));
  // These spell out the seed and the shard, and name no report.
  const words = settings.repeatArguments.slice(1);

  const progress = progressLineFor(jobs);
  if (options.progress) progress.start(() => true);
  const ended = await Promise.all(jobs.map((job) => job.run(words))).finally(() => progress.stop());
  const children = await rollCall(group, stop);
  const counts = totalCounts(ended);
  writeStdout(`${countsLine(counts)}\n`);

  const runs = memberRuns(group);
  const ofJobs = endingOf(ended, stop);
  const ending = ofJobs.outcome === 'error' ? ofJobs : (errorAmong(children) ?? ofJobs);
  const extent = {
    jvms: runs.length,
    tests: counts.passed + counts.failed,
    failedTests: counts.failed,
  };
  const course = withGaps({ extent }, gapsAmong(children));
  return announceGroup(group, log.finish({ ending, counts: undefined, course }), runs, options);
}
