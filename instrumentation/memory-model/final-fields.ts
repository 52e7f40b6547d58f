/**
 * JLS 17.5: a write made before a constructor's end, the _freeze_, does not race with a read reached
 * through one of that object's final fields, even if the object was published by a race. This is no
 * happens-before edge: it covers only what the final field leads to, and orders nothing else.
 */
import type { Detector, Race } from '../events/detector.js';
import type { Epoch, Epochs } from '../events/epochs.js';
import type { Holder } from '../events/holder.js';
import type { Listeners } from '../events/listener.js';
import type { ThreadRecord } from '../events/thread-record.js';
import type { ElementChecks } from '../filters/span/element-checks.js';
import { outermostOwner } from '../policy/ownership.js';
import { FrozenViews } from './frozen-views.js';

export class FinalFields {
  /** Until it is set, no read of a final field has closed a sweep. */
  hasMetUnorderedRead = false;
  private readonly views = new FrozenViews();

  constructor(
    private readonly epochs: Epochs,
    private readonly detector: Detector,
    private readonly elements: ElementChecks,
    private readonly listeners: Listeners | null,
  ) {}

  /** Returns an epoch that is later than all of the thread's writes so far. The object keeps it. */
  freeze(thread: ThreadRecord): Epoch {
    this.elements.closeSweeps();
    if (thread.lastWriteEpoch === thread.epoch) this.epochs.advance(thread);
    this.listeners?.froze(thread);
    return thread.epoch;
  }

  /** Whether the thread is ordered after the freeze, and so needs nothing of the rule. */
  follows(thread: ThreadRecord, frozenAt: Epoch): boolean {
    if (frozenAt === thread.knownFreeze) return true;
    if (!this.detector.isOrdered(frozenAt, thread)) {
      this.hasMetUnorderedRead = true;
      return false;
    }
    thread.knownFreeze = frozenAt;
    return true;
  }

  /** The thread has read `value` from a final field of an object frozen at `frozenAt`. */
  read(thread: ThreadRecord, frozenAt: Epoch, value: Holder | null): void {
    if (!this.follows(thread, frozenAt) && value !== null) this.see(thread, frozenAt, value);
  }

  excuses({ holder, earlier, later }: Race): boolean {
    if (earlier.kind !== 'write' || later.kind !== 'read') return false;
    const reaches = (target: Holder): boolean =>
      this.views.reaches(later.thread, target, (frozenAt) =>
        this.precedes(earlier.epoch, frozenAt),
      );
    // No reference leads from a direct buffer to its memory.
    return reaches(holder) || (holder.owner !== null && reaches(outermostOwner(holder)));
  }

  private see(thread: ThreadRecord, frozenAt: Epoch, value: Holder): void {
    const builder = this.epochs.threadOf(frozenAt);
    this.listeners?.readFinal(thread, frozenAt, value);
    if (this.views.has(thread, builder, frozenAt, value)) return;
    // The reads that came before this one are checked without its help.
    this.elements.closeSweeps();
    this.views.add(thread, builder, frozenAt, value);
  }

  threadEnded(thread: ThreadRecord): void {
    this.views.readerEnded(thread);
  }

  /** A third thread's write counts if the constructing thread is ordered after it by now. */
  private precedes(writeEpoch: Epoch, frozenAt: Epoch): boolean {
    const builder = this.epochs.threadOf(frozenAt);
    if (this.epochs.threadOf(writeEpoch) === builder) return writeEpoch < frozenAt;
    return this.detector.isOrdered(writeEpoch, builder);
  }
}
