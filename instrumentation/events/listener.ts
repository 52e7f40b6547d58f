/** Events that are no accesses and order nothing, and that few detectors have a use for. */
import type { LockMode } from './held-locks.js';
import type { Holder, SyncVariable } from './holder.js';
import type { Place } from './place.js';
import type { ThreadRecord } from './thread-record.js';
import type { Epoch } from './epochs.js';

/** A step of an optimistic read of a `StampedLock`: see `optimistic-reads.ts`. */
export type SpeculationStep = 'begin' | 'valid' | 'invalid';

export interface Listener {
  /** Set this if it has no use for `HolderNotes.allocatedAt`, which costs every object its notes. */
  readonly ignoresAllocations?: boolean;
  /** Set this if it loses nothing when the accesses of a thread that `isSole` are dropped. */
  readonly ignoresAccesses?: boolean;
  /** After the acquire that goes with it. A lock that the thread holds already is no event. */
  locked?(thread: ThreadRecord, lock: Holder, mode: LockMode): void;
  /** Before the release that goes with it. */
  unlocked?(thread: ThreadRecord, lock: Holder, mode: LockMode): void;
  /** The thread has to wait for a monitor, or parks on an object. */
  blocked?(thread: ThreadRecord, lock: Holder): void;
  /** The thread is about to leave a monitor in `wait`. Its next `locked` ends the wait. */
  waits?(thread: ThreadRecord): void;
  notified?(thread: ThreadRecord, waiter: ThreadRecord): void;
  /** In place of an acquire, where nothing has been released yet. */
  foundUnreleased?(thread: ThreadRecord, variable: SyncVariable): void;
  /** After a constructor's end, and for a read that may not follow it: see `final-fields.ts`. */
  froze?(thread: ThreadRecord): void;
  readFinal?(thread: ThreadRecord, frozenAt: Epoch, value: Holder): void;
  speculated?(thread: ThreadRecord, lock: Holder, step: SpeculationStep): void;
  beganTransaction?(thread: ThreadRecord): void;
  /** The thread's `quietCall` has changed. */
  quieted?(thread: ThreadRecord): void;
  /** In place of an acquire, in a method whose role is quiet. */
  overlooked?(thread: ThreadRecord, variable: SyncVariable): void;
  ended?(thread: ThreadRecord): void;
}

/** Is told when a thread goes into the code of chosen classes, and when it comes out. */
export interface Boundary {
  encloses(className: string): boolean;
  isInside(thread: ThreadRecord): boolean;
  /** By a call from `caller`, or by that call's end. */
  cross(thread: ThreadRecord, caller: Place): void;
}

/** Any number of listeners as one. */
export class Listeners implements Required<Listener> {
  private readonly all: Listener[] = [];

  get ignoresAllocations(): boolean {
    return this.all.every((each) => each.ignoresAllocations);
  }

  get ignoresAccesses(): boolean {
    return this.all.every((each) => each.ignoresAccesses);
  }

  add<Member extends Listener>(listener: Member): Member {
    this.all.push(listener);
    return listener;
  }

  locked(thread: ThreadRecord, lock: Holder, mode: LockMode): void {
    for (const each of this.all) each.locked?.(thread, lock, mode);
  }

  unlocked(thread: ThreadRecord, lock: Holder, mode: LockMode): void {
    for (const each of this.all) each.unlocked?.(thread, lock, mode);
  }

  blocked(thread: ThreadRecord, lock: Holder): void {
    for (const each of this.all) each.blocked?.(thread, lock);
  }

  waits(thread: ThreadRecord): void {
    for (const each of this.all) each.waits?.(thread);
  }

  notified(thread: ThreadRecord, waiter: ThreadRecord): void {
    for (const each of this.all) each.notified?.(thread, waiter);
  }

  foundUnreleased(thread: ThreadRecord, variable: SyncVariable): void {
    for (const each of this.all) each.foundUnreleased?.(thread, variable);
  }

  froze(thread: ThreadRecord): void {
    for (const each of this.all) each.froze?.(thread);
  }

  readFinal(thread: ThreadRecord, frozenAt: Epoch, value: Holder): void {
    for (const each of this.all) each.readFinal?.(thread, frozenAt, value);
  }

  speculated(thread: ThreadRecord, lock: Holder, step: SpeculationStep): void {
    for (const each of this.all) each.speculated?.(thread, lock, step);
  }

  beganTransaction(thread: ThreadRecord): void {
    for (const each of this.all) each.beganTransaction?.(thread);
  }

  quieted(thread: ThreadRecord): void {
    for (const each of this.all) each.quieted?.(thread);
  }

  overlooked(thread: ThreadRecord, variable: SyncVariable): void {
    for (const each of this.all) each.overlooked?.(thread, variable);
  }

  ended(thread: ThreadRecord): void {
    for (const each of this.all) each.ended?.(thread);
  }
}
