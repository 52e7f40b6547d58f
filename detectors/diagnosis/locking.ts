/** Patterns that show in the locks that the two accesses held. */
import { SYNCHRONIZED_WRAPPER } from '../../instrumentation/policy/lock-or-message.js';
import type { Diagnosis } from '../findings.js';
import type { Evidence, SideEvidence } from './evidence.js';

function lockNames({ locks }: SideEvidence): string {
  return [...new Set(locks.map(({ name }) => name))].join(' and ');
}

function accessText({ kind, thread }: SideEvidence): string {
  return `${kind} by "${thread}"`;
}

function oneSided(locked: SideEvidence, bare: SideEvidence): Diagnosis {
  const isWrapper = locked.locks.some(({ name }) => name.startsWith(SYNCHRONIZED_WRAPPER));
  const needsWriteLock = locked.locks.every(({ isShared }) => isShared);
  const fix = needsWriteLock
    ? 'Hold that lock at every access, and its write lock at every write.'
    : 'Hold the same lock at every access, reads included.';
  return {
    pattern: 'lock-on-one-side',
    cause: `The ${accessText(locked)} holds ${lockNames(locked)}, but the ${accessText(bare)} holds no lock.`,
    fix: isWrapper
      ? `${fix} A synchronized collection does not lock for its iterators and streams: put the loop in synchronized (collection).`
      : fix,
  };
}

export function lockMisuse({ pairs: [[earlier, later]] }: Evidence): Diagnosis | undefined {
  if (earlier.locks.length === 0)
    return later.locks.length > 0 ? oneSided(later, earlier) : undefined;
  if (later.locks.length === 0) return oneSided(earlier, later);
  const common = earlier.locks.filter(({ lock }) => later.locks.some((held) => held.lock === lock));
  if (common.length === 0) {
    return {
      pattern: 'different-locks',
      cause:
        `The ${accessText(earlier)} holds ${lockNames(earlier)} and ` +
        `the ${accessText(later)} holds ${lockNames(later)}, so neither keeps the other out.`,
      fix: 'Guard every access with one lock that all the threads share, kept in a final field.',
    };
  }
  const holds = [...earlier.locks, ...later.locks].filter(({ lock }) => lock === common[0].lock);
  if (!holds.every(({ isShared }) => isShared)) return undefined;
  return {
    pattern: 'write-under-read-lock',
    cause: `Both threads hold only the read lock of ${common[0].name}, which admits them together.`,
    fix: 'Take the write lock for the write.',
  };
}
