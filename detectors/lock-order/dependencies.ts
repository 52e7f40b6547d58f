/** Which locks each thread took while it held others, and how starts and joins order those moments. */
import { entryOf } from '../../instrumentation/entry-of.js';
import {
  type HeldLock,
  type LockMode,
  realLocks,
} from '../../instrumentation/events/held-locks.js';
import type { Holder } from '../../instrumentation/events/holder.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { VectorClock } from '../vector-clock.js';

/** Some 150 MB of them. */
const MAX_DEPENDENCIES = 500_000;

export interface Dependency {
  readonly thread: ThreadRecord;
  readonly lock: Holder;
  readonly mode: LockMode;
  readonly place: Place;
  /** As a list for the report, and by lock for the search. */
  readonly locks: HeldLock;
  readonly held: ReadonlyMap<Holder, HeldLock['mode']>;
  /** Counts only starts and joins: a lock that ordered this run need not order the next. */
  readonly clock: VectorClock;
}

export function areConcurrent(a: Dependency, b: Dependency): boolean {
  const precedes = (first: Dependency, second: Dependency): boolean =>
    first.clock.get(first.thread.id) <= second.clock.get(first.thread.id);
  return !precedes(a, b) && !precedes(b, a);
}

export class Dependencies {
  readonly all: Dependency[] = [];
  isComplete = true;
  /** A clock is replaced, never changed, since dependencies share it. */
  private readonly clocks = new Map<ThreadRecord, VectorClock>();
  private readonly lockNumbers = new Map<Holder, number>();
  private readonly seen = new Set<string>();

  fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    this.advance(child, parent);
    if (parent !== null) this.advance(parent, null);
  }

  join(thread: ThreadRecord, ended: ThreadRecord): void {
    const known = this.clocks.get(thread)?.get(ended.id);
    if (known !== this.clocks.get(ended)?.get(ended.id)) this.advance(thread, ended);
  }

  /** The thread has just taken `lock`, and already held `locks`. */
  add(thread: ThreadRecord, lock: Holder, mode: LockMode, place: Place, locks: HeldLock): void {
    const entries = realLocks(locks);
    if (entries.length === 0 || entries.some((each) => each.lock === lock)) return;
    if (this.all.length === MAX_DEPENDENCIES) return void (this.isComplete = false);
    const clock = this.clocks.get(thread) as VectorClock;
    const names = [...entries, { lock, mode }].map(
      (each) => `${this.numberOf(each.lock)}${each.mode}`,
    );
    const key = `${thread.id} ${clock.get(thread.id)} ${names.join()}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    // A thread that holds a write lock may take its read lock too, and still excludes.
    const held = new Map(entries.reverse().map((each) => [each.lock, each.mode]));
    this.all.push({ thread, lock, mode, place, locks, held, clock });
  }

  private numberOf(lock: Holder): number {
    return entryOf(this.lockNumbers, lock, () => this.lockNumbers.size);
  }

  private advance(thread: ThreadRecord, after: ThreadRecord | null): void {
    const clock = new VectorClock();
    for (const known of [this.clocks.get(thread), after && this.clocks.get(after)])
      if (known) clock.join(known);
    clock.set(thread.id, clock.get(thread.id) + 1);
    this.clocks.set(thread, clock);
  }
}
