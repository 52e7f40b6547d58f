/**
 * Tells how far each thread has come, in a way that holds in any schedule with the same control
 * flow. It counts locking, volatile accesses, starts and the thread's end. It leaves out the insides
 * of a lock, which vary with contention, and what only the first thread to come does.
 */
import type { Detector } from '../../instrumentation/events/detector.js';
import type { LockMode } from '../../instrumentation/events/held-locks.js';
import type { Holder, SyncVariable } from '../../instrumentation/events/holder.js';
import type { Listener } from '../../instrumentation/events/listener.js';
import { isLock } from '../../instrumentation/policy/lock-or-message.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';

/** `locked` and `unlocked` stand for these. */
export function isPartOfLock(variable: SyncVariable): boolean {
  return variable.kind === 'monitor' || isLock(variable);
}

export class Progress implements Listener, Omit<Detector, 'read' | 'write'> {
  // These are by thread id. The threads that the VM starts are the children of 0.
  private readonly counts: number[] = [];
  private readonly children: ThreadRecord[][] = [[]];
  private readonly birthOrders: number[] = [];

  of(thread: ThreadRecord): number {
    return this.counts[thread.id];
  }

  /** Our thread that was started as `theirs` was in another run. Ids differ with the schedule. */
  counterpartOf(theirs: ThreadRecord, run: Progress): ThreadRecord | undefined {
    const orders = [];
    for (let each: ThreadRecord | null = theirs; each !== null; each = each.startedBy)
      orders.push(run.birthOrders[each.id]);
    let ours: ThreadRecord | undefined;
    for (const order of orders.reverse()) {
      ours = this.children[ours?.id ?? 0][order];
      if (ours === undefined) break;
    }
    return ours;
  }

  acquire(thread: ThreadRecord, variable: SyncVariable): void {
    this.accessed(thread, variable);
  }

  foundUnreleased(thread: ThreadRecord, variable: SyncVariable): void {
    this.acquire(thread, variable);
  }

  release(thread: ThreadRecord, variable: SyncVariable): void {
    this.accessed(thread, variable);
  }

  fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    this.counts[child.id] = 0;
    this.children[child.id] = [];
    this.birthOrders[child.id] = this.children[parent?.id ?? 0].push(child) - 1;
    if (parent !== null) this.counts[parent.id]++;
  }

  join(_thread: ThreadRecord, _ended: ThreadRecord): void {}

  ended(thread: ThreadRecord): void {
    this.counts[thread.id]++;
  }

  locked(thread: ThreadRecord, _lock: Holder, _mode: LockMode): void {
    this.counts[thread.id]++;
  }

  unlocked(thread: ThreadRecord, _lock: Holder, _mode: LockMode): void {
    this.counts[thread.id]++;
  }

  /** The final-field rule needs no help: a reader cannot get at an object before it is published. */
  isOrdered(): boolean {
    return true;
  }

  private accessed(thread: ThreadRecord, variable: SyncVariable): void {
    if (variable.kind === 'volatile' && !isPartOfLock(variable)) this.counts[thread.id]++;
  }
}
