/** The worker thread's part in a run of the seed's own schedule. */
import { Confirmer } from '../../explorer/confirmer.js';
import { Landmarks } from '../../explorer/landmarks.js';
import type { Race } from '../../instrumentation/events/detector.js';
import { VmInspector } from '../../vm/inspection/vm-inspector.js';
import type { LaunchOptions } from '../../vm/launch-options.js';
import { dataRaceException } from '../../vm/natives/racecheck/api.js';
import { type ProgramEnd, runProgram } from '../../vm/run-program.js';
import { RandomScheduler } from '../../vm/threads/random-scheduler.js';
import { Checks } from './checks.js';
import type { LoadedDetectors } from './detectors.js';
import { runEndOf } from './ending.js';
import type { WorkerHost } from './host.js';
import type { Post, WorkerRequest } from './protocol.js';
import { stackFilterOf } from '../../reports/gate/suppressions.js';

/** Thrown through the VM by `--on-race halt`. */
class Halted {}

const INTERCEPTS: Readonly<Record<WorkerRequest['onRace'], ((race: Race) => never) | undefined>> = {
  report: undefined,
  halt: () => {
    throw new Halted();
  },
  throw: (race) => {
    throw dataRaceException(race);
  },
};

export async function runInWorker(
  request: WorkerRequest,
  launch: LaunchOptions,
  detectors: LoadedDetectors,
  host: WorkerHost,
  post: Post,
): Promise<void> {
  const checks = new Checks(
    request,
    detectors,
    new VmInspector(),
    post,
    INTERCEPTS[request.onRace],
  );
  host.onStart = () => checks.beginRecording();
  host.cycleClosed = (threads) => checks.addCycle(threads);
  host.cyclesOutlived = () => checks.postDeadlocks();
  const scheduler = new Landmarks(new RandomScheduler(launch.seed, launch.edition));
  let end: ProgramEnd | undefined;
  try {
    end = runProgram(launch, checks.pipeline, scheduler, host);
  } catch (error) {
    if (!(error instanceof Halted)) throw error;
  }
  const activity = host.tally.activity(checks.pipeline.sharedVariables?.count);
  checks.conclude(end ?? { outcome: 'halted' }, activity);
  const runEnd = end && runEndOf(end, checks.describer);
  const { include, exclude } = request;
  const isWhole = await checks.predict(host, (recorded) => {
    host.rewindInput();
    const isSuppressed = stackFilterOf(request.known.suppressions);
    return new Confirmer({ launch, host, include, exclude, isSuppressed }, recorded);
  });
  const course = { landmarks: scheduler.noted, activity };
  checks.postEnd(isWhole ? (runEnd ?? { outcome: 'halted' }) : { outcome: 'stopped' }, course);
}
