/** The worker thread: wires the detectors to the VM, and runs the program. */
import { parentPort } from 'node:worker_threads';
import { deadlockFinding } from '../detectors/deadlock-finding.js';
import { Describer } from '../detectors/describer.js';
import type { StackFrame } from '../detectors/findings.js';
import { RaceFindings } from '../detectors/race-findings.js';
import type { DetectorDefinition, Race } from '../instrumentation/detector.js';
import { Pipeline } from '../instrumentation/pipeline.js';
import { standingOf } from '../reports/gate/gate.js';
import { dataRaceException } from '../vm/natives/racecheck/api.js';
import { VmInspector } from '../vm/inspection/vm-inspector.js';
import { type ProgramEnd, runProgram } from '../vm/run-program.js';
import { RandomScheduler } from '../vm/threads/random-scheduler.js';
import { loadDetector } from './worker-detectors.js';
import { WorkerHost } from './worker-host.js';
import type { RunEnd, WorkerMessage, WorkerRequest } from './worker-protocol.js';

/** What the code that loaded this bundle does for it. A cached script cannot import by itself. */
export interface Loader {
  readonly importModule: (url: string) => Promise<unknown>;
  readonly booted: () => void;
}

function post(message: WorkerMessage): void {
  parentPort?.postMessage(message);
}

function frameLine({ class: className, method, file, line }: StackFrame): string {
  return `at ${className}.${method}(${file ?? 'Unknown Source'}${line === null ? '' : `:${line}`})`;
}

function conclude(end: ProgramEnd, describer: Describer): RunEnd {
  switch (end.outcome) {
    case 'exited':
    case 'stopped':
      return end;
    case 'deadlock':
      post({ type: 'finding', finding: deadlockFinding(end.threads, describer) });
      return { outcome: 'deadlock' };
    case 'error': {
      const details = end.place === null ? [] : describer.stack(end.place).map(frameLine);
      return { outcome: 'error', message: end.message, details };
    }
  }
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
  loader: Loader,
): void {
  const { launch, countAccesses, filters, include, exclude } = request;
  const describer = new Describer(new VmInspector());
  const knownIds = new Set<string>();
  const races = new RaceFindings(describer, (finding) => {
    if (standingOf(finding, request.known).status === 'new') knownIds.delete(finding.id);
    else knownIds.add(finding.id);
    post({ type: 'finding', finding });
  });
  const pipeline = new Pipeline({
    detectors,
    filters,
    include,
    exclude,
    countAccesses,
    intercept: INTERCEPTS[request.onRace],
    isKnown: (race) => knownIds.has(races.idOf(race)),
    onRace: (race) => races.add(race),
  });
  let end: RunEnd = { outcome: 'halted' };
  try {
    const host = new WorkerHost(request, post, loader.booted);
    end = conclude(runProgram(launch, pipeline, new RandomScheduler(launch.seed), host), describer);
  } catch (error) {
    if (!(error instanceof Halted)) throw error;
  }
  races.flush();
  post({
    type: 'ended',
    end,
    counts: countAccesses ? pipeline.counts : undefined,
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
  const loading = request.detectors.map((name) => loadDetector(name, loader.importModule));
  return Promise.all(loading).then((detectors) => run(request, detectors, loader), refuse);
}
