/**
 * A read between `StampedLock.tryOptimisticRead` and `validate` races with the lock's writers by
 * design. It is harmless if validation fails, since its value is thrown away, or if validation
 * succeeds and the write came later under the write lock. If it is never validated, the race is real.
 */
import type { Race } from '../events/detector.js';
import { type HeldLock, heldLocks, type OptimisticMode } from '../events/held-locks.js';
import type { Holder } from '../events/holder.js';
import type { Synchronization } from './synchronization.js';
import type { ThreadRecord } from '../events/thread-record.js';

type Outcome = 'open' | 'valid' | 'invalid' | 'abandoned';

/** The reads that a thread makes on one optimistic stamp, up to its next validation. */
export class Speculation implements OptimisticMode {
  outcome: Outcome = 'open';
  /** Races that wait for the outcome. */
  readonly undecided: Race[] = [];

  constructor(
    readonly thread: ThreadRecord,
    readonly lock: Holder,
  ) {}
}

function speculationsIn(locks: HeldLock | null): Speculation[] {
  return heldLocks(locks).flatMap(({ mode }) => (mode instanceof Speculation ? [mode] : []));
}

function sameLines(a: Race, b: Race): boolean {
  return (
    a.earlier.access.place === b.earlier.access.place &&
    a.later.access.place === b.later.access.place
  );
}

export class OptimisticReads {
  private readonly waiting = new Set<Speculation>();
  private used = false;

  constructor(
    private readonly sync: Synchronization,
    private readonly report: (race: Race) => void,
  ) {}

  begin(thread: ThreadRecord, lock: Holder): void {
    this.sync.listeners?.speculated(thread, lock, 'begin');
    this.open(thread, lock);
  }

  private open(thread: ThreadRecord, lock: Holder): void {
    this.used = true;
    this.close(thread, lock, 'abandoned');
    this.sync.locked(thread, lock, new Speculation(thread, lock));
    // A new epoch, so that a read repeated from here on is recorded with its speculation.
    this.sync.endSpan(thread);
  }

  /** A stamp that is still valid can be read on and validated again. */
  validated(thread: ThreadRecord, lock: Holder, valid: boolean): void {
    const outcome = valid ? 'valid' : 'invalid';
    this.sync.listeners?.speculated(thread, lock, outcome);
    if (this.close(thread, lock, outcome) && valid) this.open(thread, lock);
  }

  /** Reports the race, drops it, or keeps it until the outcome is known. True if it was reported. */
  screen(race: Race): boolean {
    if (this.used) {
      const read = race.earlier.kind === 'read' ? race.earlier : race.later;
      const speculations = read.kind === 'read' ? speculationsIn(read.access.locks) : [];
      if (speculations.some((speculation) => this.excuses(speculation, race))) return false;
      const open = speculations.find(({ outcome }) => outcome === 'open');
      if (open !== undefined) {
        this.defer(open, race);
        return false;
      }
    }
    this.report(race);
    return true;
  }

  /** The run is over. Only a daemon can have been cut off just before its validation. */
  finish(): void {
    for (const speculation of this.waiting) {
      if (!speculation.thread.daemon) this.decide(speculation, 'abandoned');
    }
  }

  threadEnded(thread: ThreadRecord): void {
    for (const speculation of speculationsIn(thread.locks)) this.decide(speculation, 'abandoned');
  }

  private excuses({ outcome, lock }: Speculation, { later }: Race): boolean {
    if (outcome !== 'valid') return outcome === 'invalid';
    const writerLocks = later.kind === 'write' ? heldLocks(later.access.locks) : [];
    return writerLocks.some((held) => held.lock === lock && held.mode === 'exclusive');
  }

  private defer(speculation: Speculation, race: Race): void {
    if (!speculation.undecided.some((known) => sameLines(known, race))) {
      speculation.undecided.push(race);
    }
    this.waiting.add(speculation);
  }

  private close(thread: ThreadRecord, lock: Holder, outcome: Outcome): boolean {
    const speculation = speculationsIn(thread.locks).find((open) => open.lock === lock);
    if (speculation === undefined) return false;
    this.sync.unlocked(thread, lock, speculation);
    this.sync.endSpan(thread);
    this.decide(speculation, outcome);
    return true;
  }

  private decide(speculation: Speculation, outcome: Outcome): void {
    speculation.outcome = outcome;
    this.waiting.delete(speculation);
    for (const race of speculation.undecided.splice(0)) this.screen(race);
  }
}
