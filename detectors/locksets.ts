/** Sets of locks, for the detectors that look for a locking discipline. */
import { heldLocks } from '../instrumentation/events/held-locks.js';
import type { Holder } from '../instrumentation/events/holder.js';
import type { Access } from '../instrumentation/events/place.js';

/** Small, so a list is the cheapest form. */
export type Lockset = readonly Holder[];

/** The locks that protect an access. A read lock protects no write. */
export function protectingLocks({ locks }: Access, isWrite: boolean): Lockset {
  return heldLocks(locks)
    .filter(
      ({ mode }) => mode === 'monitor' || mode === 'exclusive' || (mode === 'shared' && !isWrite),
    )
    .map(({ lock }) => lock);
}

export function intersection(a: Lockset, b: Lockset): Lockset {
  return a.filter((lock) => b.includes(lock));
}

export function areDisjoint(a: Lockset, b: Lockset): boolean {
  return !a.some((lock) => b.includes(lock));
}

export function isSubset(a: Lockset, b: Lockset): boolean {
  return a.every((lock) => b.includes(lock));
}
