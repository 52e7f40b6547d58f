/** Patterns that show in the locks that the two accesses held. */
import type { Holder } from '../../instrumentation/events/holder.js';
import type { Diagnosis } from '../findings.js';
import {
  accessText,
  type Evidence,
  type HeldLockEvidence,
  type PairEvidence,
  type SideEvidence,
} from './evidence.js';

interface Locking {
  readonly side: SideEvidence;
  readonly locks: readonly HeldLockEvidence[];
}

function lockNames({ locks }: Locking): string {
  return [...new Set(locks.map(({ name }) => name))].join(' and ');
}

/** The locks that were meant for the variable, and that the other side lacks. */
function lockingOf(side: SideEvidence, other: SideEvidence): Locking {
  const isLacked = (lock: Holder): boolean => !other.locks.some((held) => held.lock === lock);
  return { side, locks: side.locks.filter(({ lock, isGuard }) => isGuard && isLacked(lock)) };
}

function oneSided(locked: Locking, bare: Locking): Diagnosis {
  const innermost = locked.locks[locked.locks.length - 1];
  const which = locked.locks.length > 1 ? innermost.name : 'the same lock';
  const fix = locked.locks.every(({ isShared }) => isShared)
    ? 'Hold that lock at every access, and its write lock at every write.'
    : `Hold ${which} at every access, reads included.`;
  const without = bare.side.locks.length === 0 ? 'holds no lock' : 'does not';
  return {
    pattern: 'lock-on-one-side',
    cause: `The ${accessText(locked.side)} holds ${lockNames(locked)}, but the ${accessText(bare.side)} ${without}.`,
    fix: innermost.isCollection
      ? `${fix} A synchronized collection does not lock for its iterators and streams: put the loop in synchronized (collection).`
      : fix,
  };
}

function differentLocks(earlier: Locking, later: Locking): Diagnosis {
  const [first, second] = [lockNames(earlier), lockNames(later)];
  const held =
    first === second
      ? `The ${accessText(earlier.side)} and the ${accessText(later.side)} both hold ${first}, but that is a different object for each`
      : `The ${accessText(earlier.side)} holds ${first} and the ${accessText(later.side)} holds ${second}`;
  return {
    pattern: 'different-locks',
    cause: `${held}, so neither keeps the other out.`,
    fix: 'Guard every access with one lock that all the threads share, kept in a final field.',
  };
}

function underReadLock([earlier, later]: PairEvidence): Diagnosis | undefined {
  const both = [...earlier.locks, ...later.locks];
  const common = earlier.locks.find(({ lock }) => later.locks.some((held) => held.lock === lock));
  const holds = both.filter(({ lock }) => lock === common?.lock);
  const isUnusable = holds.some((each) => each.isUnusable);
  if (!common || !holds.every(({ isShared }) => isShared)) return undefined;
  if (!isUnusable && !holds.some(({ isGuard }) => isGuard)) return undefined;
  return {
    pattern: 'write-under-read-lock',
    cause: `Both threads hold only the read lock of ${common.name.replace(/\.readLock\(\)$/, '')}, which admits them together.`,
    fix: isUnusable
      ? 'Guard the variable with a lock of its own. The write lock will not do, since a reader may wait for the others.'
      : 'Take the write lock in place of the read lock where the code writes.',
  };
}

export function lockMisuse({ pairs: [pair] }: Evidence): Diagnosis | undefined {
  const [first, second] = pair;
  const underRead = underReadLock(pair);
  if (underRead !== undefined) return underRead;
  const [earlier, later] = [lockingOf(first, second), lockingOf(second, first)];
  if (earlier.locks.length === 0)
    return later.locks.length > 0 ? oneSided(later, earlier) : undefined;
  if (later.locks.length === 0) return oneSided(earlier, later);
  return differentLocks(earlier, later);
}

/** Whoever follows advice to lock would reach for a lock that is already there. */
export function withLockWarning(diagnosis: Diagnosis, { pairs }: Evidence): Diagnosis {
  const unusable = pairs.flat().flatMap(({ locks }) => locks.filter((each) => each.isUnusable));
  if (unusable.length === 0 || !/\bone lock\b/.test(diagnosis.fix)) return diagnosis;
  const warning = `Do not use ${unusable[0].name} for that: it may be held while its thread waits for the others.`;
  return { ...diagnosis, fix: `${diagnosis.fix} ${warning}` };
}
