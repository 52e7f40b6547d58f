/** The locks that a thread holds, as an immutable list that an access can keep by pointer. */
import type { Holder } from './holder.js';
import type { Place } from './place.js';

export type LockMode = 'monitor' | 'exclusive' | 'shared';

/** Stands for an optimistic read of a `StampedLock`, which holds nothing. */
export interface OptimisticMode {
  readonly lock: Holder;
}

export class HeldLock {
  /** The innermost optimistic read in the list. */
  readonly speculation: OptimisticMode | null;

  constructor(
    readonly lock: Holder,
    readonly mode: LockMode | OptimisticMode,
    readonly outer: HeldLock | null,
    /** Means nothing for a monitor, whose line the stack shows. */
    readonly takenAt: Place | null = null,
  ) {
    if (typeof mode !== 'string') this.speculation = mode;
    else this.speculation = outer === null ? null : outer.speculation;
  }
}

/** Removes the innermost matching entry. `java.util.concurrent` locks need not be nested. */
export function withoutLock(
  locks: HeldLock | null,
  lock: Holder,
  mode: LockMode | OptimisticMode,
): HeldLock | null {
  if (locks !== null && locks.lock === lock && locks.mode === mode) return locks.outer;
  const entries = heldLocks(locks);
  const index = entries.findLastIndex((entry) => entry.lock === lock && entry.mode === mode);
  if (index < 0) return locks;
  return entries
    .slice(index + 1)
    .reduce(
      (outer, entry) => new HeldLock(entry.lock, entry.mode, outer, entry.takenAt),
      entries[index].outer,
    );
}

/** Outermost first. */
export function heldLocks(locks: HeldLock | null): HeldLock[] {
  const entries = [];
  for (let entry = locks; entry !== null; entry = entry.outer) entries.push(entry);
  return entries.reverse();
}

/** The same, without the optimistic reads. */
export function realLocks(locks: HeldLock | null): HeldLock[] {
  return heldLocks(locks).filter(({ mode }) => typeof mode === 'string');
}
