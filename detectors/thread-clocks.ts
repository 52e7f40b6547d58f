/**
 * Happens-before by vector clocks: FastTrack2's [ACQUIRE], [RELEASE], [FORK] and [JOIN].
 *
 * What a thread acquires in a quiet call (`policy/incidental.ts`) goes into a second clock. Inside
 * such calls that clock counts as the thread's own: for its accesses, its releases and its forks.
 */
import type { DetectorContext } from '../instrumentation/events/detector.js';
import type { Epoch, Epochs } from '../instrumentation/events/epochs.js';
import type { SyncVariable } from '../instrumentation/events/holder.js';
import type { ThreadRecord } from '../instrumentation/events/thread-record.js';
import { VectorClock } from './vector-clock.js';

class ThreadClock extends VectorClock {
  /** The epoch in which it last changed. Whoever knows that epoch of its thread knows all of it. */
  changedAt: Epoch = 0;
  /** A copy that never changes, and that all its releases share until the clock itself does. */
  snapshot: VectorClock | null = null;
  /** What the thread has acquired in quiet calls. */
  withheld: VectorClock | null = null;
}

/** What has been released to a variable. */
interface Released {
  /**
   * If not 0, it is all that the last releaser knew at the end of this epoch, and `clock` is that
   * thread's snapshot, whose own entry may lag. If 0, `clock` is the variable's own.
   */
  summary: number;
  clock: VectorClock | null;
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

  isOrdered(epoch: Epoch, thread: ThreadRecord): boolean {
    return this.knows(epoch, thread) || this.knowsForNow(epoch, thread);
  }

  acquire(thread: ThreadRecord, variable: SyncVariable): void {
    const released = this.releasedTo(variable);
    if (this.knowsAll(thread, released)) return;
    if (thread.withholds(variable)) this.withhold(thread, released);
    else this.learn(thread, released);
  }

  release(thread: ThreadRecord, variable: SyncVariable): void {
    const released = this.releasedTo(variable);
    const withheld = this.withheldNow(thread);
    if (withheld !== null) {
      this.joinInto(released, thread);
      return void (released.clock as VectorClock).join(withheld);
    }
    if (!this.knowsAll(thread, released) && !this.joinInto(released, thread)) return;
    const clock = this.clocks[thread.id];
    const snapshot = (clock.snapshot ??= clock.copy());
    if (released.clock !== snapshot) released.clock = snapshot;
    released.summary = thread.epoch;
  }

  fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    const clock = new ThreadClock();
    if (parent !== null) clock.assign(this.currentClock(parent));
    const withheld = parent && this.withheldNow(parent);
    if (withheld !== null) clock.join(withheld);
    clock.changedAt = child.epoch;
    this.clocks[child.id] = clock;
  }

  join(thread: ThreadRecord, ended: ThreadRecord): void {
    if (this.knows(ended.epoch, thread)) return;
    const clock = this.clocks[thread.id];
    if (this.knows(this.clocks[ended.id].changedAt, thread)) clock.set(ended.id, ended.epoch);
    else clock.join(this.currentClock(ended));
    clock.changedAt = thread.epoch;
    clock.snapshot = null;
  }

  private knows(epoch: Epoch, thread: ThreadRecord): boolean {
    const owner = this.epochs.threadIdOf(epoch);
    return owner === thread.id || epoch <= this.clocks[thread.id].get(owner);
  }

  private knowsForNow(epoch: Epoch, thread: ThreadRecord): boolean {
    const withheld = this.withheldNow(thread);
    return withheld !== null && epoch <= withheld.get(this.epochs.threadIdOf(epoch));
  }

  /** Null outside a quiet call. */
  private withheldNow(thread: ThreadRecord): VectorClock | null {
    return thread.quietCall === null ? null : this.clocks[thread.id].withheld;
  }

  private withhold(thread: ThreadRecord, { summary, clock }: Released): void {
    const withheld = (this.clocks[thread.id].withheld ??= new VectorClock());
    const releaser = this.epochs.threadIdOf(summary);
    if (summary !== 0 && summary <= withheld.get(releaser)) return;
    withheld.join(clock as VectorClock);
    if (summary !== 0) withheld.set(releaser, summary);
  }

  private releasedTo(variable: SyncVariable): Released {
    if (this.slot === 0) return variable as Released;
    return (variable.states[this.slot] ??= { summary: 0, clock: null }) as Released;
  }

  private knowsAll(thread: ThreadRecord, released: Released): boolean {
    const { summary } = released;
    return summary === 0 ? released.clock === null : this.knows(summary, thread);
  }

  private learn(thread: ThreadRecord, released: Released): void {
    const clock = this.clocks[thread.id];
    const theirs = released.clock as VectorClock;
    if (theirs.get(thread.id) >= clock.changedAt) clock.assign(theirs);
    else clock.join(theirs);
    if (released.summary !== 0)
      clock.set(this.epochs.threadIdOf(released.summary), released.summary);
    clock.changedAt = thread.epoch;
    clock.snapshot = null;
  }

  /**
   * A join, where the paper copies: a volatile is released by threads that never acquired it.
   * Returns whether the result is just the thread's clock.
   */
  private joinInto(released: Released, thread: ThreadRecord): boolean {
    const { summary } = released;
    if (summary !== 0) {
      released.clock = (released.clock as VectorClock).copy();
      released.clock.set(this.epochs.threadIdOf(summary), summary);
      released.summary = 0;
    }
    return (released.clock ??= new VectorClock()).join(this.currentClock(thread));
  }

  private currentClock(thread: ThreadRecord): VectorClock {
    const clock = this.clocks[thread.id];
    clock.set(thread.id, thread.epoch);
    return clock;
  }
}
