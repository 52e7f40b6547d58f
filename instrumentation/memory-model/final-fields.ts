/**
 * JLS 17.5: a write made before a constructor's end does not race with a read reached through one
 * of that object's final fields, even if the object was published by a race. This is no
 * happens-before edge: it covers only what the final field leads to, and orders nothing else.
 */
import type { Detector, Race } from '../events/detector.js';
import type { ElementChecks } from '../filters/span/element-checks.js';
import { entryOf } from '../entry-of.js';
import type { Epochs } from '../events/epochs.js';
import type { Holder } from '../events/holder.js';
import type { Listeners } from '../events/listener.js';
import type { ThreadRecord } from '../events/thread-record.js';

/** How many racily published objects are remembered for each thread. */
const MAX_VIEWS = 1024;

/** What a final field leads to, for a thread that is not ordered after the constructor's end. */
interface FrozenView {
  /** The first epoch after the constructor's writes. */
  readonly frozenAt: number;
  /** Worked out when a race first asks. */
  reachable: Set<Holder> | null;
}

function reachableFrom(root: Holder): Set<Holder> {
  const found = new Set([root]);
  for (const holder of found) {
    for (const next of holder.references()) found.add(next);
  }
  return found;
}

export class FinalFields {
  private readonly views = new Map<ThreadRecord, Map<Holder, FrozenView>>();

  constructor(
    private readonly epochs: Epochs,
    private readonly detector: Detector,
    private readonly elements: ElementChecks,
    private readonly listeners: Listeners | null,
  ) {}

  /** A constructor ends. Returns the epoch that the object keeps, for `read`. */
  freeze(thread: ThreadRecord): number {
    this.elements.closeSweeps();
    if (thread.lastWriteEpoch === thread.epoch) this.epochs.advance(thread);
    this.listeners?.froze(thread);
    return thread.epoch;
  }

  /** The thread has read `value` from a final field of an object frozen at `frozenAt`. */
  read(thread: ThreadRecord, frozenAt: number, value: Holder | null): void {
    if (frozenAt === thread.knownFreeze) return;
    if (this.detector.isOrdered(frozenAt, thread)) thread.knownFreeze = frozenAt;
    else if (value !== null) this.addView(thread, frozenAt, value);
  }

  excuses({ holder, earlier, later }: Race): boolean {
    if (earlier.kind !== 'write' || later.kind !== 'read') return false;
    for (const [root, view] of this.views.get(later.thread) ?? []) {
      if (!this.precedes(earlier.epoch, view.frozenAt)) continue;
      if (root === holder || (view.reachable ??= reachableFrom(root)).has(holder)) return true;
    }
    return false;
  }

  private addView(thread: ThreadRecord, frozenAt: number, value: Holder): void {
    this.listeners?.readFinal(thread, frozenAt, value);
    const views = entryOf(this.views, thread, () => new Map<Holder, FrozenView>());
    if (views.get(value)?.frozenAt === frozenAt) return;
    views.delete(value);
    views.set(value, { frozenAt, reachable: null });
    if (views.size > MAX_VIEWS) views.delete(views.keys().next().value as Holder);
  }

  /** A third thread's write counts if the constructing thread is ordered after it by now. */
  private precedes(writeEpoch: number, frozenAt: number): boolean {
    const constructing = this.epochs.threadOf(frozenAt);
    if (this.epochs.threadOf(writeEpoch) === constructing) return writeEpoch < frozenAt;
    return this.detector.isOrdered(writeEpoch, constructing);
  }
}
