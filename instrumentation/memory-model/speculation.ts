/**
 * The reads that a thread makes on one optimistic stamp of a `StampedLock`, up to its next validation.
 *
 * | outcome     | its reads race with                  |
 * | ----------- | ------------------------------------ |
 * | `open`      | it is too early to say               |
 * | `valid`     | writes made without the write lock   |
 * | `invalid`   | nothing: their values are thrown out |
 * | `abandoned` | every write, as any read does        |
 */
import type { Race } from '../events/detector.js';
import type { HeldLock, OptimisticMode } from '../events/held-locks.js';
import type { Holder } from '../events/holder.js';
import type { Access } from '../events/place.js';
import type { ThreadRecord } from '../events/thread-record.js';
import type { Epoch } from '../events/epochs.js';

export type Outcome = 'open' | 'valid' | 'invalid' | 'abandoned';

export class Speculation implements OptimisticMode {
  outcome: Outcome = 'open';
  /** Races that wait for the outcome. */
  readonly undecided: Race[] = [];
  /** The thread's epoch when it began. */
  epoch: Epoch = 0;

  /**
   * A stamp that is still valid may be read on and validated again, so a `sequel` follows each
   * validation that succeeds. Few programs do that, and most sequels end up abandoned.
   */
  constructor(
    readonly thread: ThreadRecord,
    readonly lock: Holder,
    readonly isSequel: boolean,
  ) {}

  /** Whether its thread has gone on to release something, which few do before they validate. */
  get isLong(): boolean {
    return this.thread.epoch !== this.epoch;
  }
}

/** Innermost first. */
export function speculationsIn(locks: HeldLock | null): Speculation[] {
  const found = [];
  for (let held = locks; held !== null && held.speculation !== null; held = held.outer) {
    if (held.mode instanceof Speculation) found.push(held.mode);
  }
  return found;
}

/** Whether a read has turned out to be like any other, or always was. */
function isOrdinary({ speculation, locks }: Access): boolean {
  if (speculation === null) return true;
  return speculationsIn(locks).every(({ outcome }) => outcome === 'abandoned');
}

/**
 * Whether a detector may forget a read for one that is ordered after it. A speculative read may be
 * excused, so it cannot take the place of one that will not be.
 */
export function mayReplace(later: Access, earlier: Access): boolean {
  if (isOrdinary(later)) return true;
  const [ours, theirs] = [later.speculation, earlier.speculation] as Speculation[];
  return !isOrdinary(earlier) && ours.thread === theirs.thread;
}

/** Whether a read has been validated, or is about to be. For detectors that cannot wait to see. */
export function isOptimistic({ speculation, locks }: Access): boolean {
  if (speculation === null) return false;
  return speculationsIn(locks).some(({ outcome, isSequel, isLong }) =>
    outcome === 'open' ? !isSequel && !isLong : outcome !== 'abandoned',
  );
}
