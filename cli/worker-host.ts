import { receiveMessageOnPort } from 'node:worker_threads';
import type { Host } from '../vm/host.js';
import { Signal, type WorkerMessage, type WorkerRequest } from './worker-protocol.js';

/** The VM's host, which is the main thread at the other end of the worker's ports. */
export class WorkerHost implements Host {
  private inputRequested = false;
  /** The value of `Signal.wake` before the last look for input. */
  private wakeCount = 0;

  constructor(
    private readonly request: WorkerRequest,
    private readonly post: (message: WorkerMessage) => void,
    private readonly booted: () => void,
  ) {}

  programStarted(): void {
    this.post({ type: 'started' });
    this.booted();
  }

  warn(message: string): void {
    this.post({ type: 'warning', message });
  }

  stopRequested(): boolean {
    return Atomics.load(this.request.signals, Signal.stop) !== 0;
  }

  pollInput(): Uint8Array | null | undefined {
    this.wakeCount = Atomics.load(this.request.signals, Signal.wake);
    if (!this.inputRequested) this.post({ type: 'read-stdin' });
    const received = receiveMessageOnPort(this.request.stdin);
    this.inputRequested = received === undefined;
    return received?.message as Uint8Array | null | undefined;
  }

  waitForEvent(milliseconds: number): void {
    Atomics.wait(this.request.signals, Signal.wake, this.wakeCount, milliseconds);
  }
}
