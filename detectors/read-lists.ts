/** The reads of a variable by several threads, as an immutable list, so that variables can share one. */
import type { Epochs } from '../instrumentation/epochs.js';
import type { Access } from '../instrumentation/place.js';

const MIN_SLACK = 4;

export class ReadList {
  constructor(
    readonly epoch: number,
    readonly access: Access,
    readonly older: ReadList | null,
    /** How many reads may be added before each thread's older ones are dropped. */
    readonly slack: number,
  ) {}
}

export class ReadLists {
  private last: ReadList | null = null;
  /** What `last` was made from. */
  private lastSource: ReadList | null = null;

  constructor(private readonly epochs: Epochs) {}

  /** The latest read comes first. Equal arguments in a row give the same list, so ranges can merge. */
  add(list: ReadList | null, epoch: number, access: Access): ReadList {
    const { last } = this;
    if (last !== null && this.lastSource === list && last.epoch === epoch && last.access === access)
      return last;
    this.lastSource = list;
    return (this.last = this.prepend(list, epoch, access));
  }

  private prepend(list: ReadList | null, epoch: number, access: Access): ReadList {
    if (list === null) return new ReadList(epoch, access, null, MIN_SLACK);
    if (this.epochs.threadIdOf(list.epoch) === this.epochs.threadIdOf(epoch)) {
      return new ReadList(epoch, access, list.older, list.slack);
    }
    const longer = new ReadList(epoch, access, list, list.slack - 1);
    return longer.slack > 0 ? longer : this.compact(longer);
  }

  private compact(list: ReadList): ReadList {
    const latest = new Map<number, ReadList>();
    for (let read: ReadList | null = list; read !== null; read = read.older) {
      const thread = this.epochs.threadIdOf(read.epoch);
      if (!latest.has(thread)) latest.set(thread, read);
    }
    let compacted: ReadList | null = null;
    for (const { epoch, access } of [...latest.values()].reverse()) {
      compacted = new ReadList(epoch, access, compacted, MIN_SLACK + latest.size);
    }
    return compacted as ReadList;
  }
}
