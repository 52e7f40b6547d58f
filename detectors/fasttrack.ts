/**
 * FastTrack2: Flanagan and Freund, "The FastTrack2 Race Detector" (2017), Figure 1.
 *
 * Departures from the paper:
 * - A race is no ERROR state. It is reported, and the rule goes on as if the accesses were ordered.
 * - A read-shared variable keeps its latest read in R, and the rest of V in a list. One comparison
 *   then serves both [READ SAME EPOCH] and [READ SHARED SAME EPOCH], and the list changes only when
 *   the reader does.
 * - [WRITE SHARED] empties V. What races with a read that precedes the write races with the write
 *   too, and elements that a loop has written then have equal words, which lets their ranges merge.
 * - An optimistic read may be excused, so it replaces no other read: it makes the variable read-shared.
 * - Each epoch is kept with its access, which gives the report the earlier stack and locks.
 */
import type {
  AccessKind,
  Detector,
  DetectorContext,
  DetectorDefinition,
} from '../instrumentation/events/detector.js';
import type { Cells, Holder } from '../instrumentation/events/holder.js';
import type { Access } from '../instrumentation/events/place.js';
import type { ThreadRecord } from '../instrumentation/events/thread-record.js';
import { raceSide } from './race-side.js';
import { type ReadList, ReadLists } from './read-lists.js';
import { ThreadClocks } from './thread-clocks.js';
import type { Epoch } from '../instrumentation/events/epochs.js';
import { epochIn } from '../instrumentation/shadow/cells.js';

const NAME = 'fasttrack';

/**
 * A variable has four words. It starts exclusive, and becomes read-shared for good at the first read
 * that is not ordered after the one before.
 *
 * | state       | W                                  | W_ACCESS              | R                   | R_ACCESS   |
 * | ----------- | ---------------------------------- | --------------------- | ------------------- | ---------- |
 * | untouched   | 0                                  | 0                     | 0                   | 0          |
 * | exclusive   | the last write's epoch             | its access            | the last read's     | its access |
 * | read-shared | -1 - that epoch, to show the state | the earlier reads (V) | the last read's     | its access |
 * | ... written | the same                           | no reads              | the write's epoch   | null       |
 *
 * The list in W_ACCESS ends in one more entry, at epoch 0, which keeps the last write's access.
 */
const W = 0;
const W_ACCESS = 1;
const R = 2;
const R_ACCESS = 3;

function writeAccessOf(cells: Cells, at: number): Access {
  if ((cells[at + W] as number) >= 0) return cells[at + W_ACCESS] as Access;
  let read = cells[at + W_ACCESS] as ReadList;
  while (read.older !== null) read = read.older;
  return read.access;
}

function isFromOtherSpeculation(cells: Cells, at: number, { speculation }: Access): boolean {
  const lastRead = cells[at + R_ACCESS] as Access | null | 0;
  return lastRead !== 0 && lastRead !== null && lastRead.speculation !== speculation;
}

class FastTrack extends ThreadClocks implements Detector {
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
    const lastRead = epochIn(cells, at + R);
    // [READ SAME EPOCH] and [READ SHARED SAME EPOCH]
    if (lastRead === thread.epoch) return;
    const w = cells[at + W] as number;
    const lastWrite = w < 0 ? -1 - w : w;
    if (!this.isOrdered(lastWrite, thread)) {
      // [WRITE-READ RACE]
      this.report(
        holder,
        index,
        'write',
        lastWrite,
        writeAccessOf(cells, at),
        'read',
        thread,
        access,
      );
    }
    const keepsLastRead = access.speculation !== null && isFromOtherSpeculation(cells, at, access);
    if (w < 0) {
      // [READ SHARED]
      if (keepsLastRead || this.epochs.threadIdOf(lastRead) !== thread.id)
        cells[at + W_ACCESS] = this.allReads(cells, at, holder);
    } else if (keepsLastRead || !this.isOrdered(lastRead, thread)) {
      // [READ SHARE]
      cells[at + W_ACCESS] = this.readLists.endingIn(cells[at + W_ACCESS] as Access);
      cells[at + W_ACCESS] = this.allReads(cells, at, holder);
      cells[at + W] = -1 - w;
    }
    // These two alone are [READ EXCLUSIVE].
    cells[at + R] = thread.epoch;
    cells[at + R_ACCESS] = access;
  }

  write(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    const w = cells[at + W] as number;
    const lastWrite = w < 0 ? -1 - w : w;
    // [WRITE SAME EPOCH]
    if (lastWrite === thread.epoch) return;
    if (!this.isOrdered(lastWrite, thread)) {
      // [WRITE-WRITE RACE]
      this.report(
        holder,
        index,
        'write',
        lastWrite,
        writeAccessOf(cells, at),
        'write',
        thread,
        access,
      );
    }
    if (w < 0) {
      this.checkSharedReads(thread, cells, at, access, holder, index);
      // The write covers this epoch's later reads, which a negative W cannot show.
      cells[at + R] = thread.epoch;
      cells[at + R_ACCESS] = null;
    } else if (!this.isOrdered(epochIn(cells, at + R), thread)) {
      // [READ-WRITE RACE]
      this.report(
        holder,
        index,
        'read',
        epochIn(cells, at + R),
        cells[at + R_ACCESS],
        'write',
        thread,
        access,
      );
    }
    // [WRITE SHARED] and [WRITE EXCLUSIVE]
    cells[at + W] = w < 0 ? -1 - thread.epoch : thread.epoch;
    cells[at + W_ACCESS] = w < 0 ? this.readLists.endingIn(access) : access;
  }

  /** V, with the latest read in it. */
  private allReads(cells: Cells, at: number, holder: Holder): ReadList {
    const list = cells[at + W_ACCESS] as ReadList;
    const latest = cells[at + R_ACCESS] as Access | null;
    if (latest === null) return list;
    const epoch = epochIn(cells, at + R);
    // The blocks of an array's ranges go on changing after they are copied, and merge if they are equal.
    if (holder.isArray()) return this.readLists.add(list, epoch, latest);
    return this.readLists.update(list, epoch, latest, cells);
  }

  /** [SHARED-WRITE RACE] */
  private checkSharedReads(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    let first: ReadList | null = cells[at + W_ACCESS] as ReadList;
    while (first !== null && this.isOrdered(first.epoch, thread)) first = first.older;
    if (first === null && this.isOrdered(epochIn(cells, at + R), thread)) return;
    for (
      let read: ReadList | null = this.allReads(cells, at, holder);
      read !== null;
      read = read.older
    ) {
      if (!this.isOrdered(read.epoch, thread))
        this.report(holder, index, 'read', read.epoch, read.access, 'write', thread, access);
    }
  }

  private report(
    holder: Holder,
    index: number,
    earlierKind: AccessKind,
    earlierEpoch: Epoch,
    earlierAccess: unknown,
    kind: AccessKind,
    thread: ThreadRecord,
    access: Access,
  ): void {
    const earlier = raceSide(this.epochs, earlierKind, earlierEpoch, earlierAccess as Access);
    const later = { kind, thread, epoch: thread.epoch, access };
    this.context.report({ kind: 'data-race', detector: NAME, holder, index, earlier, later });
  }
}

export const fastTrack: DetectorDefinition = {
  name: NAME,
  wordsPerVariable: 4,
  epochWords: { read: R, write: W },
  sharesShadows: true,
  followsHappensBefore: true,
  create: (context) => new FastTrack(context),
};
