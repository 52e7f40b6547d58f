/** Happens-before by vector clocks: FastTrack2's [ACQUIRE], [RELEASE], [FORK] and [JOIN]. */
import type { DetectorContext } from '../instrumentation/detector.js';
import type { Epochs } from '../instrumentation/epochs.js';
import type { SyncVariable } from '../instrumentation/holder.js';
import type { ThreadRecord } from '../instrumentation/thread-record.js';
import { VectorClock } from './vector-clock.js';

class ThreadClock extends VectorClock {
  /** The epoch in which it last changed. Whoever knows that epoch of its thread knows all of it. */
  changedAt = 0;
}

class ReleaseClock extends VectorClock {
  /** If not 0, the clock equals that of its last releaser at the end of this epoch. */
  summary = 0;
}

export class ThreadClocks {
  /** By thread id. A thread's own entry is brought up to date only when others need it. */
  private readonly clocks = [new ThreadClock()];
  protected readonly epochs: Epochs;
  protected readonly slot: number;

  constructor({ epochs, slot }: DetectorContext) {
    this.epochs = epochs;
    this.slot = slot;
  }

  isOrdered(epoch: number, thread: ThreadRecord): boolean {
    const owner = this.epochs.threadIdOf(epoch);
    return owner === thread.id || epoch <= this.clocks[thread.id].get(owner);
  }

  acquire(thread: ThreadRecord, variable: SyncVariable): void {
    const released = variable.states[this.slot] as ReleaseClock | undefined;
    if (released === undefined) return;
    if (released.summary !== 0 && this.isOrdered(released.summary, thread)) return;
    const clock = this.clocks[thread.id];
    if (released.get(thread.id) >= clock.changedAt) clock.assign(released);
    else clock.join(released);
    clock.changedAt = thread.epoch;
  }

  /** A join, where the paper copies: a volatile is released by threads that never acquired it. */
  release(thread: ThreadRecord, variable: SyncVariable): void {
    const released = (variable.states[this.slot] ??= new ReleaseClock()) as ReleaseClock;
    released.summary = released.join(this.currentClock(thread)) ? thread.epoch : 0;
  }

  fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    const clock = new ThreadClock();
    if (parent !== null) clock.assign(this.currentClock(parent));
    clock.changedAt = child.epoch;
    this.clocks[child.id] = clock;
  }

  join(thread: ThreadRecord, ended: ThreadRecord): void {
    if (this.isOrdered(ended.epoch, thread)) return;
    const clock = this.clocks[thread.id];
    if (this.isOrdered(this.clocks[ended.id].changedAt, thread)) clock.set(ended.id, ended.epoch);
    else clock.join(this.currentClock(ended));
    clock.changedAt = thread.epoch;
  }

  private currentClock(thread: ThreadRecord): VectorClock {
    const clock = this.clocks[thread.id];
    clock.set(thread.id, thread.epoch);
    return clock;
  }
}
