/** The worker thread: wires the detectors to the VM, and runs the program. */
import { parentPort, workerData } from 'node:worker_threads';
import { deadlockFinding } from '../detectors/deadlock-finding.js';
import { Describer } from '../detectors/describer.js';
import { fastTrack } from '../detectors/fasttrack.js';
import type { StackFrame } from '../detectors/findings.js';
import { RaceFindings } from '../detectors/race-findings.js';
import type { DetectorDefinition } from '../instrumentation/detector.js';
import { Pipeline } from '../instrumentation/pipeline.js';
import { type ProgramEnd, runProgram } from '../vm/run-program.js';
import { RandomScheduler } from '../vm/threads/random-scheduler.js';
import { WorkerHost } from './worker-host.js';
import type { RunEnd, WorkerMessage, WorkerRequest } from './worker-protocol.js';

const DETECTORS: Readonly<Record<string, DetectorDefinition>> = { fasttrack: fastTrack };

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

function run(request: WorkerRequest): void {
  const { launch, countAccesses } = request;
  const describer = new Describer();
  const races = new RaceFindings(describer, (finding) => post({ type: 'finding', finding }));
  const detectors = request.detectors.map((name) => DETECTORS[name]);
  const pipeline = new Pipeline({ detectors, countAccesses, onRace: (race) => races.add(race) });
  const end = runProgram(
    launch,
    pipeline,
    new RandomScheduler(launch.seed),
    new WorkerHost(request, post),
  );
  races.flush();
  post({
    type: 'ended',
    end: conclude(end, describer),
    counts: countAccesses ? pipeline.counts : undefined,
  });
}

run(workerData as WorkerRequest);
