/**
 * Counts how each lock is taken, and sums that up by class and allocation site. Thread locality and
 * the dominant thread are as in Kawachiya's lock reservation and Russell and Detlefs's biased locking.
 */
import type { Holder } from '../../instrumentation/events/holder.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import type { LockGroup, Sharing, StackFrame } from '../findings.js';

export class GroupTally {
  firstTakenAt: StackFrame | undefined;
  objects = 0;
  acquisitions = 0;
  contended = 0;
  byDominantThread = 0;
  sharing: Sharing = 'thread-local';
  /** One of its objects has ordered what start and join did not, or has been waited on. */
  isNeeded = false;

  constructor(
    readonly type: string,
    readonly allocatedAt: StackFrame | undefined,
    readonly hazard: LockGroup['hazard'],
  ) {}

  summary(): LockGroup {
    const { type, allocatedAt, firstTakenAt, sharing, hazard } = this;
    const reason = sharing === 'thread-local' ? 'one-thread' : 'start-and-join';
    return {
      type,
      ...(allocatedAt && { allocatedAt }),
      ...(firstTakenAt && { firstTakenAt }),
      objects: this.objects,
      acquisitions: this.acquisitions,
      contended: this.contended,
      byDominantThread: this.byDominantThread,
      sharing,
      ...(!this.isNeeded && { orderedNothing: reason }),
      ...(hazard && { hazard }),
    };
  }
}

/**
 * One lock, over its whole life. So one that its creator takes before it escapes, and another
 * thread takes after, is needed both times: the first is what the second is ordered by.
 */
export class LockTally {
  /** The epoch in which it was last left. */
  leftIn = 0;
  holderCount = 0;
  private lastThread: ThreadRecord | null = null;
  private lastThreadCount = 0;
  /** Null while only one thread has taken it. */
  private counts: Map<ThreadRecord, number> | null = null;
  private highestCount = 0;

  constructor(readonly group: GroupTally) {
    group.objects++;
  }

  /** Returns whether it has changed hands. */
  take(thread: ThreadRecord, hadToWait: boolean): boolean {
    const { group, lastThread } = this;
    const changesHands = lastThread !== null && lastThread !== thread;
    if (changesHands) this.handOver(lastThread, thread);
    this.lastThread = thread;
    group.acquisitions++;
    if (hadToWait) group.contended++;
    if (hadToWait || (changesHands && this.holderCount > 0)) group.sharing = 'shared';
    if (++this.lastThreadCount > this.highestCount) {
      this.highestCount++;
      group.byDominantThread++;
    }
    return changesHands;
  }

  private handOver(from: ThreadRecord, to: ThreadRecord): void {
    const counts = (this.counts ??= new Map<ThreadRecord, number>());
    this.lastThreadCount = counts.set(from, this.lastThreadCount).get(to) ?? 0;
    if (this.lastThreadCount > 0) this.group.sharing = 'shared';
    else if (this.group.sharing === 'thread-local') this.group.sharing = 'handed-over';
  }
}

export function applicationFrame(place: Place): StackFrame | undefined {
  return place.applicationPlace?.site?.frame();
}

export function allocationOf(lock: Holder): Place {
  return lock.header?.allocatedAt ?? lock.origin;
}
