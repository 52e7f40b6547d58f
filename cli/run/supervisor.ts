/** Starts the VM's worker thread, serves its requests, and turns however it ends into an `Ending`. */
import os from 'node:os';
import { MessageChannel, Worker } from 'node:worker_threads';
import type { Finding } from '../../detectors/findings.js';
import type { Output } from '../../explorer/schedule-host.js';
import type { Counts, Ending } from '../../reports/run-report.js';
import { bundledFile } from '../installation.js';
import { describeInternalError } from '../internal-error.js';
import { writeStderr } from '../terminal.js';
import {
  type CourseNotes,
  type RunEnd,
  Signal,
  type WorkerMessage,
  type WorkerRequest,
} from '../worker/protocol.js';
import { OUT_OF_MEMORY, resourceLimits, watchMemory } from './memory-limits.js';
import { StandardInput } from './standard-input.js';
import { stopReason, type StopSignal } from './stop-requests.js';
import type { TestNews } from './test-watch.js';

export type Job = Omit<WorkerRequest, 'signals' | 'stdin'>;

export interface RunObserver {
  started(): void;
  found(finding: Finding): void;
  heardOfTests?(news: TestNews): void;
  warned(message: string): void;
  /** These two are for a search: see `SearchObserver`. */
  progressed?(schedules: number): void;
  output?(output: Output, showsFinding: boolean): void;
}

/** The worker threads of a run. */
export interface JobRunner {
  readonly result: Promise<RunResult>;
  /** How far it has got, where that can be said. */
  readonly progress?: string;
  shutDown(): Promise<boolean>;
}

export interface RunResult extends CourseNotes {
  readonly ending: Ending;
  readonly counts: Counts | undefined;
}

const WORKER_BUNDLE = bundledFile('worker.cjs');

/** How long the VM has to reach a thread switch and send its last counts. */
const STOP_GRACE_MS = 1000;
/** How long a terminated worker has to free its heap. */
const TERMINATION_GRACE_MS = 5000;

/** How long a program may go on once nobody reads its output. One that is nearly done ends by itself. */
const CLOSED_PIPE_GRACE_MS = 1000;
const CLOSED_PIPE: Ending = { outcome: 'interrupted', signal: 'SIGPIPE' };

function crashEnding(error: unknown): Ending {
  const isExhausted = (error as NodeJS.ErrnoException | null)?.code === 'ERR_WORKER_OUT_OF_MEMORY';
  return isExhausted ? OUT_OF_MEMORY : { outcome: 'error', ...describeInternalError(error) };
}

export class Supervisor implements JobRunner {
  readonly result: Promise<RunResult>;

  private readonly signals = new Int32Array(
    new SharedArrayBuffer(Object.keys(Signal).length * Int32Array.BYTES_PER_ELEMENT),
  );
  private readonly stdinChannel = new MessageChannel();
  private piecesRead = 0;
  private readonly worker: Worker;
  private crash: unknown = new Error('the VM ended without a result');
  /** Why the VM was first asked to stop. */
  private stopEnding: Ending | undefined;
  /** It stops what comes after the program's end, such as a prediction. */
  private passedSignal: Ending | undefined;
  private hasStarted = false;
  private terminated = false;
  private settle!: (result: RunResult) => void;
  private fail!: (error: unknown) => void;

  constructor(
    job: Job,
    private readonly observer: RunObserver,
    stop: AbortSignal,
    private readonly terms = { stdin: new StandardInput(), stopGraceMs: STOP_GRACE_MS },
  ) {
    this.result = new Promise((resolve, reject) => {
      this.settle = resolve;
      this.fail = reject;
    });
    this.worker = this.startWorker(job);
    this.worker.on('message', (message: WorkerMessage) => this.receive(message).catch(this.fail));
    // An error can overtake findings that are still queued; `exit` comes after them all.
    this.worker.on('error', (error) => (this.crash = error));
    this.worker.on('exit', () => this.endWithoutResult());
    stop.addEventListener('abort', () => this.requestStop(stopReason(stop)));
    watchMemory(() => this.requestStop(OUT_OF_MEMORY));
  }

  /**
   * Resolves to false if the worker is stuck in a system call, such as a write to a pipe that nobody
   * reads. Node cannot exit by itself while that lasts.
   */
  shutDown(): Promise<boolean> {
    if (!this.terminated) return Promise.resolve(true);
    return new Promise((resolve) => {
      void this.worker.terminate().then(() => resolve(true));
      setTimeout(() => resolve(false), TERMINATION_GRACE_MS);
    });
  }

  /** Has the program handle a signal, as it would on `java`. Returns false if it has not started. */
  passOn(signal: StopSignal): boolean {
    if (!this.hasStarted) return false;
    this.passedSignal = { outcome: 'interrupted', signal };
    Atomics.store(this.signals, Signal.pending, os.constants.signals[signal]);
    this.wakeWorker();
    return true;
  }

  private startWorker(job: Job): Worker {
    const stdin = this.stdinChannel.port2;
    const worker = new Worker(WORKER_BUNDLE, {
      workerData: { ...job, signals: this.signals, stdin } satisfies WorkerRequest,
      transferList: [stdin],
      resourceLimits: resourceLimits('trace' in job.launch ? undefined : job.launch.maxHeapBytes),
      // Otherwise Node opens `process.stdout` and `process.stderr`, which makes pipes non-blocking.
      stdout: true,
      stderr: true,
    });
    worker.stdout.on('data', writeStderr);
    worker.stderr.on('data', writeStderr);
    return worker;
  }

  private async receive(message: WorkerMessage): Promise<void> {
    switch (message.type) {
      case 'started':
        this.hasStarted = true;
        return this.observer.started();
      case 'finding':
        return this.observer.found(message.finding);
      case 'warning':
        return this.observer.warned(message.message);
      case 'tests':
        return this.observer.heardOfTests?.(message.news);
      case 'read-stdin':
        this.stdinChannel.port1.postMessage(await this.terms.stdin.read(this.piecesRead++));
        return this.wakeWorker();
      case 'output-closed':
        return void setTimeout(() => this.requestStop(CLOSED_PIPE), CLOSED_PIPE_GRACE_MS);
      case 'progress':
        return this.observer.progressed?.(message.schedules);
      case 'output':
        return this.observer.output?.(message.output, message.showsFinding);
      case 'ended': {
        const { type, end, ...rest } = message;
        return this.settle({ ...rest, ending: this.endingOf(end) });
      }
      default:
        message satisfies never;
    }
  }

  private endingOf(end: RunEnd): Ending {
    return end.outcome === 'stopped' ? ((this.stopEnding ?? this.passedSignal) as Ending) : end;
  }

  private wakeWorker(): void {
    Atomics.add(this.signals, Signal.wake, 1);
    Atomics.notify(this.signals, Signal.wake);
  }

  private requestStop(ending: Ending): void {
    this.stopEnding ??= ending;
    Atomics.store(this.signals, Signal.stop, 1);
    this.wakeWorker();
    setTimeout(() => this.terminate(), this.terms.stopGraceMs);
  }

  private terminate(): void {
    this.terminated = true;
    void this.worker.terminate();
    // A worker that is stuck in a system call sends no `exit`.
    setTimeout(() => this.endWithoutResult(), STOP_GRACE_MS);
  }

  /** Changes nothing once `ended` has arrived. */
  private endWithoutResult(): void {
    const ending = this.terminated ? (this.stopEnding as Ending) : crashEnding(this.crash);
    this.settle({ ending, counts: undefined });
  }
}
