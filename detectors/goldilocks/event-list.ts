/**
 * Goldilocks' list of synchronization events, and the locksets that are evaluated lazily from it.
 *
 * A lockset holds threads, locks and volatiles: its members. It starts as the accessing thread alone,
 * and each event is one rule of the paper's Figure 5: if this member is in the set, add that one.
 * Accesses by one thread in one span have the same lockset, and an earlier span's contains a later
 * one's. So one table holds all of a thread's locksets: for each member, the latest span whose
 * lockset it has joined.
 */
import type { Epoch } from '../../instrumentation/events/epochs.js';

/** When the list is this long, every table is brought up to date and the list starts again. */
const CAPACITY = 1 << 16;
const PAGE_BITS = 10;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/** The nested locksets of one thread's accesses. */
export class Locksets {
  /** Whether the thread has released anything. Until then its locksets hold nobody else. */
  isHandedOn = false;
  /** How much of the list has been applied. */
  position = 0;
  private readonly pages: (Float64Array | undefined)[] = [];

  constructor(readonly owner: number) {}

  /** The latest epoch whose lockset holds the member, or 0. */
  latestWith(member: number): number {
    const page = member >> PAGE_BITS;
    return page < this.pages.length ? (this.pages[page]?.[member & PAGE_MASK] ?? 0) : 0;
  }

  add(member: number, epoch: Epoch): void {
    (this.pages[member >> PAGE_BITS] ??= new Float64Array(PAGE_MASK + 1))[member & PAGE_MASK] =
      epoch;
  }
}

export class EventList {
  private readonly sources = new Int32Array(CAPACITY);
  private readonly targets = new Int32Array(CAPACITY);
  /** Where the source is a thread: the epoch that the event ends. */
  private readonly epochs = new Float64Array(CAPACITY);
  private readonly waiting: Locksets[] = [];
  length = 0;

  /** `source` is the locksets of the source, if it is a thread. */
  append(sourceMember: number, targetMember: number, source: Locksets | null, epoch: Epoch): void {
    if (this.length === CAPACITY) this.collect();
    if (source !== null && !source.isHandedOn) {
      source.isHandedOn = true;
      source.position = this.length;
      this.waiting.push(source);
    }
    this.sources[this.length] = sourceMember;
    this.targets[this.length] = targetMember;
    this.epochs[this.length++] = epoch;
  }

  /** Apply-Lockset-Rules, from where these locksets were left up to the end of the list. */
  evaluate(locksets: Locksets): void {
    if (!locksets.isHandedOn) return;
    const { sources, targets, epochs, length } = this;
    for (let position = locksets.position; position < length; position++) {
      const source = sources[position];
      const epoch = source === locksets.owner ? epochs[position] : locksets.latestWith(source);
      if (epoch > 0 && epoch > locksets.latestWith(targets[position]))
        locksets.add(targets[position], epoch);
    }
    locksets.position = length;
  }

  /** Partially eager evaluation (section 5.4): what still points into the list is moved past it. */
  private collect(): void {
    for (const locksets of this.waiting) {
      this.evaluate(locksets);
      locksets.position = 0;
    }
    this.length = 0;
  }
}
