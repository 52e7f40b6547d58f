import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Call, IoWorkerData, Order, OutsideEvent } from './protocol.js';

/** This file runs from a bundle or as a module of its own, at different depths of `dist/`. */
function bundleLocation(): URL {
  const here = import.meta.url;
  return new URL(`${here.slice(0, here.lastIndexOf('/dist/'))}/dist/bundle/io-worker.cjs`);
}

/** Starts the I/O worker, and talks to it without an event loop. */
export class WorkerPort {
  private readonly channel = new MessageChannel();
  private readonly posted = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly worker: Worker;
  private taken = 0;

  constructor() {
    const workerData: IoWorkerData = { port: this.channel.port2, posted: this.posted };
    this.worker = new Worker(bundleLocation(), { workerData, transferList: [workerData.port] });
    this.worker.unref();
  }

  post(request: Call | Order): void {
    this.channel.port1.postMessage(request);
  }

  /** Only what has been posted so far, so that a flood cannot keep the program from running. */
  *takeEvents(): Generator<OutsideEvent> {
    const posted = Atomics.load(this.posted, 0);
    while (this.taken !== posted) {
      this.taken = (this.taken + 1) | 0;
      yield receiveMessageOnPort(this.channel.port1)?.message as OutsideEvent;
    }
  }

  hasEvents(): boolean {
    return Atomics.load(this.posted, 0) !== this.taken;
  }

  awaitEvent(milliseconds: number): boolean {
    return Atomics.wait(this.posted, 0, this.taken, milliseconds) !== 'timed-out';
  }

  stop(): void {
    void this.worker.terminate();
  }
}
