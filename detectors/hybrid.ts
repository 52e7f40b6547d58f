/**
 * Locksets with limited happens-before: O'Callahan and Choi, "Hybrid Dynamic Data Race Detection"
 * (2003). Two conflicting accesses are a potential race if they hold no common lock and no message
 * orders them. Locks order nothing here, so it finds races that an unrelated lock hid in this run.
 *
 * The paper runs the program twice: Eraser's check picks the fields, and the second run checks those
 * in detail. Here a field is picked during the one run, and its latest accesses carry over.
 */
import type {
  Detector,
  DetectorContext,
  DetectorDefinition,
} from '../instrumentation/events/detector.js';
import type { Cells, Holder, SyncVariable } from '../instrumentation/events/holder.js';
import { isLock } from '../instrumentation/policy/lock-or-message.js';
import type { Access } from '../instrumentation/events/place.js';
import type { ThreadRecord } from '../instrumentation/events/thread-record.js';
import { areDisjoint, intersection, isSubset, type Lockset, protectingLocks } from './locksets.js';
import { raceSide } from './race-side.js';
import { ThreadClocks } from './thread-clocks.js';
import { mayReplace } from '../instrumentation/memory-model/speculation.js';
import type { Epoch } from '../instrumentation/events/epochs.js';

const NAME = 'hybrid';
/** Added to the largest lockset so far, to bound those to come (section 5.5). */
const SAFETY_MARGIN = 1;

interface MemoryEvent {
  readonly thread: ThreadRecord;
  readonly isWrite: boolean;
  readonly locks: Lockset;
  readonly epoch: Epoch;
  readonly access: Access;
}

/** The first phase's summary of all of a variable's accesses (section 6.2). */
interface Summary {
  /** Null once a second thread has come. */
  readonly onlyThread: ThreadRecord | null;
  readonly isWritten: boolean;
  readonly commonLocks: Lockset;
}

/** A variable's words: its `Summary` in the first phase, and its events that can still race. */
const SUMMARY = 0;
const EVENTS = 1;

function summarize(known: Summary | 0, { thread, isWrite, locks }: MemoryEvent): Summary {
  if (known === 0) return { onlyThread: thread, isWritten: isWrite, commonLocks: locks };
  return {
    onlyThread: known.onlyThread === thread ? thread : null,
    isWritten: known.isWritten || isWrite,
    commonLocks: intersection(known.commonLocks, locks),
  };
}

/** Whatever races with `other` races with `event` too, were they made at the same time. */
function covers(event: MemoryEvent, other: MemoryEvent): boolean {
  const isAsStrong = event.isWrite || (!other.isWrite && mayReplace(event.access, other.access));
  return isAsStrong && isSubset(event.locks, other.locks);
}

/** Adds an event. A speculative read may have become an ordinary one, and cover others only now. */
function withEvent(events: readonly MemoryEvent[], event: MemoryEvent): MemoryEvent[] {
  if (event.access.speculation === null) return [...events, event];
  const isOutdated = (earlier: MemoryEvent, at: number): boolean =>
    events.slice(at + 1).some((later) => later.thread === earlier.thread && covers(later, earlier));
  return [...events.filter((earlier, at) => !isOutdated(earlier, at)), event];
}

/** The first phase keeps a thread's last read and write, and those that it made under fewer locks. */
function outlasts(earlier: MemoryEvent, event: MemoryEvent): boolean {
  if (earlier.thread !== event.thread || earlier.isWrite !== event.isWrite) return true;
  if (!event.isWrite && !mayReplace(event.access, earlier.access)) return true;
  return earlier.locks.length < event.locks.length;
}

/** A lower bound on the size of a set that meets each of these (section 5.4). */
function countDisjoint(locksets: readonly Lockset[]): number {
  const chosen: Lockset[] = [];
  for (const locks of locksets) {
    if (chosen.every((other) => areDisjoint(other, locks))) chosen.push(locks);
  }
  return chosen.length;
}

class Hybrid extends ThreadClocks implements Detector {
  /** Fields, and the allocation sites of arrays, that are checked in detail. */
  private readonly picked = new Set<unknown>();
  /** By thread id: the epoch that its last message ended. Later epochs have one timestamp. */
  private readonly lastSent: number[] = [];
  private largestLockset = 0;

  constructor(private readonly context: DetectorContext) {
    super(context);
  }

  read(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    this.onAccess(this.eventOf(thread, access, false), cells, at, holder, index);
  }

  write(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    this.onAccess(this.eventOf(thread, access, true), cells, at, holder, index);
  }

  override acquire(thread: ThreadRecord, variable: SyncVariable): void {
    if (!isLock(variable)) super.acquire(thread, variable);
  }

  override release(thread: ThreadRecord, variable: SyncVariable): void {
    if (isLock(variable)) return;
    this.lastSent[thread.id] = thread.epoch;
    super.release(thread, variable);
  }

  override fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    if (parent !== null) this.lastSent[parent.id] = parent.epoch;
    this.lastSent[child.id] = 0;
    super.fork(parent, child);
  }

  private eventOf(thread: ThreadRecord, access: Access, isWrite: boolean): MemoryEvent {
    const locks = protectingLocks(access, isWrite);
    this.largestLockset = Math.max(this.largestLockset, locks.length);
    return { thread, isWrite, locks, epoch: thread.epoch, access };
  }

  private onAccess(
    event: MemoryEvent,
    cells: Cells,
    at: number,
    holder: Holder,
    index: number,
  ): void {
    const events = (cells[at + EVENTS] || []) as readonly MemoryEvent[];
    const field = holder.fieldAt(index) ?? holder.origin.site;
    if (!this.picked.has(field)) {
      const summary = summarize(cells[at + SUMMARY] as Summary | 0, event);
      if (summary.onlyThread !== null || !summary.isWritten || summary.commonLocks.length > 0) {
        cells[at + SUMMARY] = summary;
        cells[at + EVENTS] = withEvent(
          events.filter((earlier) => outlasts(earlier, event)),
          event,
        );
        return;
      }
      this.picked.add(field);
    }
    if (this.isRedundant(event, events)) return;
    for (const earlier of events) this.checkPair(earlier, event, holder, index);
    const superseded = (earlier: MemoryEvent): boolean =>
      covers(event, earlier) && this.isOrdered(earlier.epoch, event.thread);
    cells[at + EVENTS] = withEvent(
      events.filter((earlier) => !superseded(earlier)),
      event,
    );
  }

  /** IsRedundantLocksetSubset, and IsRedundantLocksetOversized. */
  private isRedundant(event: MemoryEvent, events: readonly MemoryEvent[]): boolean {
    const { thread, isWrite, locks } = event;
    const isSure = ({ isWrite, access: { speculation } }: MemoryEvent): boolean =>
      isWrite || speculation === null || speculation === event.access.speculation;
    const alike = events
      .filter(isSure)
      .filter(
        (own) =>
          own.thread === thread &&
          own.epoch > this.lastSent[thread.id] &&
          (own.isWrite || !isWrite),
      );
    if (alike.some((own) => covers(own, event))) return true;
    const remainders = alike.map((own) => own.locks.filter((lock) => !locks.includes(lock)));
    return countDisjoint(remainders) > this.largestLockset + SAFETY_MARGIN;
  }

  /** IsPotentialHybridRace. */
  private checkPair(first: MemoryEvent, second: MemoryEvent, holder: Holder, index: number): void {
    const conflicts = (first.isWrite || second.isWrite) && areDisjoint(first.locks, second.locks);
    if (!conflicts || this.isOrdered(first.epoch, second.thread)) return;
    const [earlier, later] = [first, second].map(({ isWrite, epoch, access }) => {
      return raceSide(this.epochs, isWrite ? 'write' : 'read', epoch, access);
    });
    this.context.report({ kind: 'potential-race', detector: NAME, holder, index, earlier, later });
  }
}

export const hybrid: DetectorDefinition = {
  name: NAME,
  wordsPerVariable: 2,
  usesLocksets: true,
  sharesShadows: true,
  create: (context) => new Hybrid(context),
};
