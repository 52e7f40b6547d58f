import { receiveMessageOnPort } from 'node:worker_threads';
import { PREDICT } from '../../detectors/predict/witness.js';
import type { Cache, Host, Program } from '../../vm/host.js';
import { ActivityTally } from './activity-tally.js';
import { ChildJvms } from './child-jvms.js';
import type { TestProgress } from '../../instrumentation/events/test-progress.js';
import type { Obstacle } from '../../vm/testing/test-scope.js';
import type { ThreadPosition } from '../../vm/testing/unfinished-tests.js';
import { testThreadsOf, uncheckedTestOf } from './test-news.js';
import { Signal, type WorkerMessage, type WorkerRequest } from './protocol.js';

/** How the worker's entry point looks after V8 and the cache. */
export interface Engine {
  readonly cache?: Cache;
  booted(): void;
  programIsLarge?(): void;
}

/** The VM's host, which is the main thread at the other end of the worker's ports. */
export class WorkerHost implements Host {
  onStart: (() => void) | undefined;
  cycleClosed: Host['cycleClosed'];
  cyclesOutlived: Host['cyclesOutlived'];
  readonly cache: Cache | undefined;
  readonly tally = new ActivityTally();
  private inputRequested = false;
  /** The value of `Signal.wake` before the last look for input. */
  private wakeCount = 0;
  /** What has been read, where the program may be run again. */
  private readonly keptInput: (Uint8Array | null)[] = [];
  private unread: (Uint8Array | null)[] = [];
  private readonly childJvms: ChildJvms;

  constructor(
    private readonly request: WorkerRequest,
    private readonly post: (message: WorkerMessage) => void,
    private readonly engine: Engine,
  ) {
    this.cache = engine.cache;
    this.childJvms = new ChildJvms(request.childGroup, (message) => {
      this.tally.childWentUnchecked();
      this.warn(message);
    });
  }

  programStarted(): void {
    this.onStart?.();
    this.post({ type: 'started' });
    this.engine.booted();
  }

  programIsLarge(): void {
    this.engine.programIsLarge?.();
  }

  warn(message: string): void {
    this.post({ type: 'warning', message });
  }

  testsChanged(progress: TestProgress): void {
    this.tally.testsChanged(progress);
    this.post({ type: 'tests', news: { kind: 'progress', progress } });
  }

  testUnchecked(test: string, obstacle: Obstacle): void {
    this.post({
      type: 'tests',
      news: { kind: 'unchecked', test: uncheckedTestOf(test, obstacle) },
    });
  }

  testsStopped(threads: readonly ThreadPosition[]): void {
    this.post({ type: 'tests', news: { kind: 'stopped', threads: testThreadsOf(threads) } });
  }

  threadsRan(count: number): void {
    this.tally.threadsRan(count);
  }

  threadDied(exception: string): void {
    this.tally.threadDied(exception);
  }

  startProcess(program: Program, start: (program: Program) => number): number {
    return this.childJvms.start(program, start);
  }

  outputClosed(): void {
    this.post({ type: 'output-closed' });
  }

  stopRequested(): boolean {
    const { signals } = this.request;
    return Atomics.load(signals, Signal.stop) !== 0 || Atomics.load(signals, Signal.pending) !== 0;
  }

  get passesSignals(): boolean {
    return this.request.passesSignals ?? false;
  }

  takeSignal(): number | undefined {
    return Atomics.exchange(this.request.signals, Signal.pending, 0) || undefined;
  }

  /** Gives the next VM the input that the first has read. */
  rewindInput(): void {
    this.unread = this.keptInput.splice(0).reverse();
  }

  pollInput(): Uint8Array | null | undefined {
    if (this.unread.length > 0) return this.unread.pop();
    this.wakeCount = Atomics.load(this.request.signals, Signal.wake);
    if (!this.inputRequested) this.post({ type: 'read-stdin' });
    const received = receiveMessageOnPort(this.request.stdin);
    this.inputRequested = received === undefined;
    const input = received?.message as Uint8Array | null | undefined;
    if (input !== undefined && this.request.detectors.includes(PREDICT)) this.keptInput.push(input);
    return input;
  }

  waitForEvent(milliseconds: number): void {
    Atomics.wait(this.request.signals, Signal.wake, this.wakeCount, milliseconds);
  }
}
