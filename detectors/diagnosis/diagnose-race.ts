/** Names the pattern behind a race. No diagnosis is better than a wrong one. */
import type { Diagnosis } from '../findings.js';
import type { Evidence } from './evidence.js';
import { doubleCheckedLocking, lazyInitialization } from './lazy-initialization.js';
import { lockMisuse, withLockWarning } from './locking.js';
import { clearedWhileInUse, competingWrites, unorderedRead } from './missing-order.js';
import {
  checkThenAct,
  leakedState,
  lostUpdate,
  plainFlag,
  unsafePublication,
} from './plain-variables.js';
import { unsafeClass } from './unsafe-classes.js';

/**
 * The first that fits wins. The idioms come before the locks, since a caller's lock says nothing
 * about them, and the locks before the rest, since whoever took one meant it to do the job.
 */
const PATTERNS: readonly ((evidence: Evidence) => Diagnosis | undefined)[] = [
  leakedState,
  doubleCheckedLocking,
  lazyInitialization,
  lockMisuse,
  unsafeClass,
  lostUpdate,
  checkThenAct,
  plainFlag,
  clearedWhileInUse,
  unsafePublication,
  unorderedRead,
  competingWrites,
];

export function diagnoseRace(evidence: Evidence): Diagnosis | undefined {
  for (const pattern of PATTERNS) {
    const diagnosis = pattern(evidence);
    if (diagnosis === undefined) continue;
    const cause = diagnosis.cause.replace(
      /^(?:the|an) /,
      (word) => word[0].toUpperCase() + word.slice(1),
    );
    return withLockWarning({ ...diagnosis, cause }, evidence);
  }
  return undefined;
}
