/**
 * A read between `StampedLock.tryOptimisticRead` and `validate` races with the lock's writers by
 * design. Such a read enters the shadow marked with its speculation (`speculation.ts`), and its races
 * wait here until the outcome is known.
 */
import type { Race } from '../events/detector.js';
import { heldLocks, realLocks } from '../events/held-locks.js';
import type { Holder } from '../events/holder.js';
import type { ThreadRecord } from '../events/thread-record.js';
import { type Outcome, Speculation, speculationsIn } from './speculation.js';
import type { Synchronization } from './synchronization.js';

/** A thread that reads under one lock after another keeps the sequels of only its latest stamps. */
const MAX_SEQUELS = 4;

function isAlike(a: Race, b: Race): boolean {
  return (
    a.earlier.access.place === b.earlier.access.place &&
    a.later.access.place === b.later.access.place &&
    a.holder.origin === b.holder.origin &&
    a.detector === b.detector
  );
}

function excuses({ outcome, lock }: Speculation, { earlier, later }: Race): boolean {
  if (outcome !== 'valid') return outcome === 'invalid';
  const write = later.kind === 'write' ? later : earlier;
  return heldLocks(write.access.locks).some(
    (held) => held.lock === lock && held.mode === 'exclusive',
  );
}

function styleOf({ isSequel, isLong }: Speculation): string {
  return `${isSequel ? 'sequel' : 'first'} ${isLong ? 'long' : 'short'}`;
}

export class OptimisticReads {
  private readonly waiting = new Set<Speculation>();
  /** The styles of speculation that the program is known to validate. */
  private readonly validatedStyles = new Set(['first short']);
  private isOver = false;

  constructor(
    private readonly sync: Synchronization,
    private readonly report: (race: Race) => void,
  ) {}

  begin(thread: ThreadRecord, lock: Holder): void {
    this.sync.listeners?.speculated(thread, lock, 'begin');
    const speculations = speculationsIn(thread.locks);
    const oldSequels = speculations.filter(({ isSequel }) => isSequel).slice(MAX_SEQUELS);
    for (const each of speculations) {
      if (each.lock === lock || oldSequels.includes(each)) this.close(each, 'abandoned');
    }
    this.open(new Speculation(thread, lock, false));
  }

  validated(thread: ThreadRecord, lock: Holder, valid: boolean): void {
    const outcome = valid ? 'valid' : 'invalid';
    this.sync.listeners?.speculated(thread, lock, outcome);
    const speculation = speculationsIn(thread.locks).find((each) => each.lock === lock);
    if (speculation === undefined) return;
    // A thread that has since taken the lock is asking about that stamp, and not about its old one.
    if (speculation.isSequel && realLocks(thread.locks).some((held) => held.lock === lock))
      return this.close(speculation, 'abandoned');
    this.validatedStyles.add(styleOf(speculation));
    this.close(speculation, outcome);
    if (valid) this.open(new Speculation(thread, lock, true));
  }

  /** Reports the race, drops it, or keeps it until the outcome is known. True if it was reported. */
  screen(race: Race): boolean {
    const read = race.earlier.kind === 'read' ? race.earlier : race.later;
    if (read.kind === 'read' && read.access.speculation !== null) {
      const speculations = speculationsIn(read.access.locks);
      if (speculations.some((speculation) => excuses(speculation, race))) return false;
      const open = speculations.find((speculation) => this.mayYetBeValidated(speculation));
      if (open !== undefined) {
        if (!open.undecided.some((known) => isAlike(known, race))) open.undecided.push(race);
        this.waiting.add(open);
        return false;
      }
    }
    this.report(race);
    return true;
  }

  threadEnded(thread: ThreadRecord): void {
    for (const speculation of speculationsIn(thread.locks)) this.decide(speculation, 'abandoned');
  }

  finish(): void {
    this.isOver = true;
    for (const speculation of this.waiting) {
      if (!this.mayYetBeValidated(speculation)) this.decide(speculation, 'abandoned');
    }
  }

  /** Once the run is over, only a daemon can have been cut off on its way to a validation. */
  private mayYetBeValidated(speculation: Speculation): boolean {
    if (speculation.outcome !== 'open') return false;
    if (!this.isOver) return true;
    return speculation.thread.daemon && this.validatedStyles.has(styleOf(speculation));
  }

  /** A speculation has epochs of its own, so that none of its reads is a repeat of another's. */
  private open(speculation: Speculation): void {
    const { thread, lock } = speculation;
    this.sync.locked(thread, lock, speculation);
    this.sync.endSpan(thread);
    speculation.epoch = thread.epoch;
  }

  private close(speculation: Speculation, outcome: Outcome): void {
    const { thread, lock } = speculation;
    this.sync.unlocked(thread, lock, speculation);
    this.sync.endSpan(thread);
    this.decide(speculation, outcome);
  }

  private decide(speculation: Speculation, outcome: Outcome): void {
    speculation.outcome = outcome;
    this.waiting.delete(speculation);
    for (const race of speculation.undecided.splice(0)) this.screen(race);
  }
}
