/** The reads of a variable by several threads, as a list that is copied before it changes, so that variables can share one. */
import type { Epoch, Epochs } from '../instrumentation/events/epochs.js';
import type { Cells } from '../instrumentation/events/holder.js';
import type { Access } from '../instrumentation/events/place.js';
import { mayReplace } from '../instrumentation/memory-model/speculation.js';

/** This many of the latest reads are searched for the thread's own. */
const SEARCHED = 8;

export class ReadList {
  constructor(
    public epoch: Epoch,
    public access: Access,
    public older: ReadList | null,
    /** How many reads may be added before each thread's older ones are dropped. */
    public slack: number,
    /** The one block of words that may change this entry, if any may: see `ReadLists.update`. */
    readonly owner: Cells | null = null,
  ) {}
}

function without(list: ReadList, dropped: ReadList, owner: Cells | null): ReadList | null {
  if (list === dropped) return list.older;
  const older = without(list.older as ReadList, dropped, owner);
  return new ReadList(list.epoch, list.access, older, list.slack, owner);
}

/** The entries before an owned one have the same owner, since they were made after it. */
function movedToFront(list: ReadList, entry: ReadList): ReadList {
  if (entry === list) return list;
  let before = list;
  while (before.older !== entry) before = before.older as ReadList;
  before.older = entry.older;
  entry.older = list;
  entry.slack = list.slack;
  return entry;
}

function areEqual(a: ReadList | null, b: ReadList | null, depth: number): boolean {
  if (a === b || a === null || b === null || depth === 0) return a === b;
  return a.epoch === b.epoch && a.access === b.access && areEqual(a.older, b.older, depth - 1);
}

export class ReadLists {
  private last: ReadList | null = null;
  /** What `last` was made from. */
  private lastSource: ReadList | null = null;
  private lastEnd: ReadList | null = null;

  constructor(private readonly epochs: Epochs) {}

  /** A list of no reads, whose last entry stays `access`. Its epoch, 0, precedes everything. */
  endingIn(access: Access): ReadList {
    if (this.lastEnd?.access !== access) this.lastEnd = new ReadList(0, access, null, SEARCHED);
    return this.lastEnd;
  }

  /** Equal results in a row are one list, so that ranges can merge. */
  add(list: ReadList | null, epoch: Epoch, access: Access): ReadList {
    const { last } = this;
    if (last !== null && this.lastSource === list && last.epoch === epoch && last.access === access)
      return last;
    const added = this.prepend(list, epoch, access, null);
    if (added === list) return list;
    this.lastSource = list;
    return (this.last = last !== null && areEqual(added, last, SEARCHED) ? last : added);
  }

  /**
   * The same for a field whose words are in `owner`. A block of fields never changes once it has been
   * copied, so the entries that were made for it are its own, and a read need allocate nothing.
   */
  update(list: ReadList, epoch: Epoch, access: Access, owner: Cells): ReadList {
    return this.prepend(list, epoch, access, owner);
  }

  private prepend(
    list: ReadList | null,
    epoch: Epoch,
    access: Access,
    owner: Cells | null,
  ): ReadList {
    if (list === null) return new ReadList(epoch, access, null, SEARCHED);
    const thread = this.epochs.threadIdOf(epoch);
    let read: ReadList | null = list;
    for (let searched = 0; read !== null && searched < SEARCHED; read = read.older, searched++) {
      if (read.epoch === epoch) return list;
      if (this.epochs.threadIdOf(read.epoch) !== thread || !mayReplace(access, read.access))
        continue;
      if (owner === null || read.owner !== owner)
        return new ReadList(epoch, access, without(list, read, owner), list.slack, owner);
      read.epoch = epoch;
      read.access = access;
      return movedToFront(list, read);
    }
    const longer = new ReadList(epoch, access, list, list.slack - 1, owner);
    return longer.slack > 0 ? longer : this.compact(longer);
  }

  private compact(list: ReadList): ReadList {
    const kept: ReadList[] = [];
    /** By thread id: the earliest of its reads that is kept. It can replace all that a later one can. */
    const earliest = new Map<number, Access>();
    for (let read: ReadList | null = list; read !== null; read = read.older) {
      const thread = this.epochs.threadIdOf(read.epoch);
      const later = earliest.get(thread);
      if (later !== undefined && mayReplace(later, read.access)) continue;
      earliest.set(thread, read.access);
      kept.push(read);
    }
    let compacted: ReadList | null = null;
    for (const { epoch, access } of kept.reverse()) {
      compacted = new ReadList(epoch, access, compacted, SEARCHED + kept.length);
    }
    return compacted as ReadList;
  }
}
