/**
 * Goldilocks: Elmas, Qadeer and Tasiran, "Goldilocks: A Race and Transaction-Aware Java Runtime"
 * (2007), Figure 8. An access is free of races if its thread is in the lockset of each earlier,
 * conflicting access. An epoch stands for the paper's `Info`: it tells the owner and the lockset.
 * Transactions reach every detector as acquires and releases: see `memory-model/transaction.ts`.
 */
import type {
  AccessKind,
  Detector,
  DetectorContext,
  DetectorDefinition,
} from '../../instrumentation/events/detector.js';
import type { Cells, Holder } from '../../instrumentation/events/holder.js';
import type { Access } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { raceSide } from '../race-side.js';
import { type ReadList, ReadLists } from '../read-lists.js';
import { Handovers } from './handovers.js';
import type { Epoch } from '../../instrumentation/events/epochs.js';
import { epochIn } from '../../instrumentation/shadow/cells.js';

const NAME = 'goldilocks';

/** A variable's words: `WriteInfo`, and each thread's `ReadInfo` since that write with the latest's epoch. */
const WRITE = 0;
const WRITE_ACCESS = 1;
const READ = 2;
const READS = 3;

/** The second short circuit: the thread holds a monitor that the earlier access was made under. */
function sharesMonitor(earlier: Access, later: Access): boolean {
  for (let held = earlier.locks; held !== null; held = held.outer) {
    for (let own = later.locks; own !== null; own = own.outer) {
      if (own.lock === held.lock && own.mode === 'monitor' && held.mode === 'monitor') return true;
    }
  }
  return false;
}

class Goldilocks extends Handovers implements Detector {
  private readonly readLists: ReadLists;

  constructor(private readonly context: DetectorContext) {
    super(context);
    this.readLists = new ReadLists(context.epochs);
  }

  read(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    const written = epochIn(cells, at + WRITE);
    const writeAccess = cells[at + WRITE_ACCESS] as Access;
    if (!this.happensBefore(written, writeAccess, thread, access)) {
      this.report(holder, index, ['write', written, writeAccess], ['read', thread.epoch, access]);
    }
    cells[at + READS] = this.readLists.add(
      (cells[at + READS] || null) as ReadList | null,
      thread.epoch,
      access,
    );
    cells[at + READ] = thread.epoch;
  }

  write(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    const written = epochIn(cells, at + WRITE);
    const writeAccess = cells[at + WRITE_ACCESS] as Access;
    if (!this.happensBefore(written, writeAccess, thread, access)) {
      this.report(holder, index, ['write', written, writeAccess], ['write', thread.epoch, access]);
    }
    for (
      let read = (cells[at + READS] || null) as ReadList | null;
      read !== null;
      read = read.older
    ) {
      if (this.happensBefore(read.epoch, read.access, thread, access)) continue;
      this.report(
        holder,
        index,
        ['read', read.epoch, read.access],
        ['write', thread.epoch, access],
      );
    }
    cells[at + WRITE] = thread.epoch;
    cells[at + WRITE_ACCESS] = access;
    cells[at + READ] = cells[at + READS] = 0;
  }

  /** Check-Happens-Before. */
  private happensBefore(
    epoch: Epoch,
    earlier: Access,
    thread: ThreadRecord,
    later: Access,
  ): boolean {
    return epoch === 0 || sharesMonitor(earlier, later) || this.isOrdered(epoch, thread);
  }

  private report(holder: Holder, index: number, ...sides: [AccessKind, number, Access][]): void {
    const [earlier, later] = sides.map((side) => raceSide(this.epochs, ...side));
    this.context.report({
      kind: 'data-race',
      detector: NAME,
      holder,
      index,
      earlier,
      later,
      explain: (names) => this.explain(earlier, later, names),
    });
  }
}

export const goldilocks: DetectorDefinition = {
  name: NAME,
  wordsPerVariable: 4,
  epochWords: { read: READ, write: WRITE },
  sharesShadows: true,
  followsHappensBefore: true,
  create: (context) => new Goldilocks(context),
};
