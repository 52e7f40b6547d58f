/** The worker thread: wires the detectors to the VM, and runs the program. */
import { parentPort } from 'node:worker_threads';
import { deadlockFinding } from '../detectors/deadlock-finding.js';
import { Describer } from '../detectors/describer.js';
import { LOCK_ORDER, LockOrder } from '../detectors/lock-order/lock-order.js';
import { RaceFindings } from '../detectors/race-findings.js';
import type { DetectorDefinition, Race } from '../instrumentation/detector.js';
import { Pipeline } from '../instrumentation/pipeline.js';
import { standingOf } from '../reports/gate/gate.js';
import { dataRaceException } from '../vm/natives/racecheck/api.js';
import { VmInspector } from '../vm/inspection/vm-inspector.js';
import { runProgram } from '../vm/run-program.js';
import { RandomScheduler } from '../vm/threads/random-scheduler.js';
import { loadDetector } from './worker-detectors.js';
import { WorkerHost } from './worker-host.js';
import type { RunEnd, WorkerMessage, WorkerRequest } from './worker-protocol.js';
import type { Deadlock } from '../detectors/findings.js';
import { Landmarks } from '../explorer/landmarks.js';
import { Listeners } from '../instrumentation/listener.js';
import type { Host } from '../vm/host.js';
import { runEndOf } from './worker-ending.js';
import { replayInWorker, searchInWorker } from './worker-search.js';

/** What the code that loaded this bundle does for it. A cached script cannot import by itself. */
export interface Loader {
  readonly importModule: (url: string) => Promise<unknown>;
  readonly booted: () => void;
}

function post(message: WorkerMessage): void {
  parentPort?.postMessage(message);
}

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

function run(
  request: WorkerRequest,
  detectors: readonly DetectorDefinition[],
  lockOrder: LockOrder | undefined,
  host: Host,
): void {
  const { launch, countAccesses, filters, include, exclude } = request;
  const describer = new Describer(new VmInspector());
  const knownIds = new Set<string>();
  const races = new RaceFindings(describer, (finding) => {
    if (standingOf(finding, request.known).status === 'new') knownIds.delete(finding.id);
    else knownIds.add(finding.id);
    post({ type: 'finding', finding });
  });
  const listeners = lockOrder && new Listeners();
  if (lockOrder) listeners?.add(lockOrder);
  const scheduler = new Landmarks(new RandomScheduler(launch.seed));
  const pipeline = new Pipeline({
    detectors,
    listeners,
    filters,
    include,
    exclude,
    countAccesses,
    intercept: INTERCEPTS[request.onRace],
    isKnown: (race) => knownIds.has(races.idOf(race)),
    onRace: (race) => races.add(race),
  });
  let end: RunEnd = { outcome: 'halted' };
  let deadlock: Deadlock | undefined;
  try {
    const programEnd = runProgram(launch, pipeline, scheduler, host);
    if (programEnd.outcome === 'deadlock') deadlock = deadlockFinding(programEnd.threads, describer);
    end = runEndOf(programEnd, describer);
  } catch (error) {
    if (!(error instanceof Halted)) throw error;
  }
  if (deadlock) post({ type: 'finding', finding: deadlock });
  races.flush();
  for (const finding of lockOrder?.findings(describer, (text) => host.warn(text)) ?? []) {
    if (finding.id !== deadlock?.id) post({ type: 'finding', finding });
  }
  post({
    type: 'ended',
    end,
    counts: countAccesses ? pipeline.counts : undefined,
    course: { landmarks: scheduler.noted },
  });
}

function refuse(error: Error): void {
  post({
    type: 'ended',
    end: { outcome: 'error', message: error.message, details: [] },
    counts: undefined,
  });
}

export function startWorker(request: WorkerRequest, loader: Loader): Promise<void> {
  const { launch, include, exclude, search, replay } = request;
  const host = new WorkerHost(request, post, loader.booted);
  const lockOrder = request.detectors.includes(LOCK_ORDER) ? new LockOrder() : undefined;
  const loading = request.detectors.map((name) => {
    return lockOrder && name === LOCK_ORDER ? lockOrder.definition : loadDetector(name, loader.importModule);
  });
  return Promise.all(loading).then((detectors) => {
    const settings = { launch, host, detectors, lockOrder, include, exclude };
    if (search) searchInWorker(request, search, settings, post);
    else if (replay) replayInWorker(replay, settings, post);
    else run(request, detectors, lockOrder, host);
  }, refuse);
}
