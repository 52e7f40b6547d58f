import type { Host } from './host.js';
import { SystemError } from './os/errno.js';
import type { Env, Task } from './task.js';
import { type EventSource, notifyWatchers, type Watchable } from './threads/io-waits.js';

/** Input that is already in a pipe or file arrives within this, and so does not change the schedule. */
const GRACE_MILLIS = 250;

/** The program's stdin. Waiting for it blocks only the thread that reads. */
export class StandardInput implements Watchable, EventSource {
  readonly watchers = new Set<() => void>();
  private pending: Uint8Array = new Uint8Array(0);
  private ended = false;
  private gracePassed = false;

  constructor(private readonly host: Host) {}

  /** Whether `read` would return at once. */
  isReady(): boolean {
    if (this.pending.length === 0 && !this.ended) {
      const piece = this.host.pollInput();
      if (piece === undefined) return false;
      if (piece === null) this.ended = true;
      else this.pending = piece;
      this.gracePassed = false;
    }
    return true;
  }

  reachesOutside(): boolean {
    return true;
  }

  needsRealTime(): boolean {
    return this.watchers.size > 0;
  }

  deliver(): void {
    notifyWatchers(this);
  }

  awaitEvent(milliseconds: number): boolean {
    this.host.waitForEvent(milliseconds);
    return this.isReady();
  }

  available(): number {
    this.waitBriefly();
    return this.pending.length;
  }

  /** Returns up to `limit` bytes, and none at the end of the input. */
  *read(env: Env, limit: number): Task<Uint8Array> {
    const { io } = env.vm.threads;
    if (!io.sources.includes(this)) io.sources.unshift(this);
    this.waitBriefly();
    if ((yield* io.until(env, this, () => this.isReady())) !== 'ready')
      throw new SystemError('EINTR');
    const bytes = this.pending.subarray(0, limit);
    this.pending = this.pending.subarray(bytes.length);
    return bytes;
  }

  private waitBriefly(): void {
    if (this.isReady() || this.gracePassed) return;
    this.host.waitForEvent(GRACE_MILLIS);
    this.gracePassed = true;
    this.isReady();
  }
}
