/**
 * FastTrack2: Flanagan and Freund, "The FastTrack2 Race Detector" (2017), Figure 1.
 *
 * Departures from the paper:
 * - A race is no ERROR state. It is reported, and the rule goes on as if the accesses were ordered.
 * - A read-shared variable keeps its latest read in R, and only the other threads' reads in V.
 *   One comparison then serves both [READ SAME EPOCH] and [READ SHARED SAME EPOCH].
 * - Each epoch is kept with its access, which gives the report the earlier stack and locks.
 */
import type {
  AccessKind,
  Detector,
  DetectorContext,
  DetectorDefinition,
  RaceSide,
} from '../instrumentation/detector.js';
import type { Holder } from '../instrumentation/holder.js';
import type { Access } from '../instrumentation/place.js';
import type { Cells } from '../instrumentation/shadow.js';
import type { ThreadRecord } from '../instrumentation/thread-record.js';
import { ThreadClocks } from './thread-clocks.js';

const NAME = 'fasttrack';

/** A variable's words. W holds `-1 - epoch` once the variable is read-shared, which it stays. */
const W = 0;
const W_ACCESS = 1;
const R = 2;
const R_ACCESS = 3;

/**
 * V for all of a holder's variables: for each thread, its epoch and access for variable `i` at
 * `2 * i` and `2 * i + 1`. A sweep over a shared array then stays within one row.
 */
type SharedReads = Map<number, (number | Access | undefined)[]>;

class FastTrack extends ThreadClocks implements Detector {
  constructor(private readonly context: DetectorContext) {
    super(context);
  }

  /** The pipeline has applied [READ SAME EPOCH] and [READ SHARED SAME EPOCH]. */
  read(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    const w = cells[at + W] as number;
    const shared = w < 0;
    const lastWrite = shared ? -1 - w : w;
    if (!this.isOrdered(lastWrite, thread)) {
      // [WRITE-READ RACE]
      const earlier = this.side('write', lastWrite, cells[at + W_ACCESS]);
      this.report(holder, index, earlier, this.side('read', thread.epoch, access));
    }
    const lastRead = cells[at + R] as number;
    if (shared) {
      // [READ SHARED]
      const ownRead = this.epochs.threadIdOf(lastRead) === thread.id;
      if (!ownRead) this.moveToV(holder, index, lastRead, cells[at + R_ACCESS] as Access);
    } else if (!this.isOrdered(lastRead, thread)) {
      // [READ SHARE]
      this.moveToV(holder, index, lastRead, cells[at + R_ACCESS] as Access);
      cells[at + W] = -1 - w;
    }
    // [READ EXCLUSIVE], and the thread's own entry in the two rules above
    cells[at + R] = thread.epoch;
    if (cells[at + R_ACCESS] !== access) cells[at + R_ACCESS] = access;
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
    const shared = w < 0;
    const lastWrite = shared ? -1 - w : w;
    // [WRITE SAME EPOCH]
    if (lastWrite === thread.epoch) return;
    if (!this.isOrdered(lastWrite, thread)) {
      // [WRITE-WRITE RACE]
      const earlier = this.side('write', lastWrite, cells[at + W_ACCESS]);
      this.report(holder, index, earlier, this.side('write', thread.epoch, access));
    }
    const lastRead = cells[at + R] as number;
    if (!this.isOrdered(lastRead, thread)) {
      // [READ-WRITE RACE], or [SHARED-WRITE RACE] with the latest read
      const earlier = this.side('read', lastRead, cells[at + R_ACCESS]);
      this.report(holder, index, earlier, this.side('write', thread.epoch, access));
    }
    if (shared) this.checkV(thread, access, holder, index);
    // [WRITE SHARED] and [WRITE EXCLUSIVE]
    cells[at + W] = shared ? -1 - thread.epoch : thread.epoch;
    if (cells[at + W_ACCESS] !== access) cells[at + W_ACCESS] = access;
  }

  /** [SHARED-WRITE RACE] */
  private checkV(thread: ThreadRecord, access: Access, holder: Holder, index: number): void {
    for (const row of this.sharedReads(holder).values()) {
      const epoch = row[2 * index] as number | undefined;
      if (epoch === undefined || this.isOrdered(epoch, thread)) continue;
      const earlier = this.side('read', epoch, row[2 * index + 1]);
      this.report(holder, index, earlier, this.side('write', thread.epoch, access));
    }
  }

  private moveToV(holder: Holder, index: number, epoch: number, access: Access): void {
    const rows = this.sharedReads(holder);
    const reader = this.epochs.threadIdOf(epoch);
    let row = rows.get(reader);
    if (row === undefined) rows.set(reader, (row = [undefined]));
    row[2 * index] = epoch;
    row[2 * index + 1] = access;
  }

  private sharedReads(holder: Holder): SharedReads {
    const states = (holder.notes().states ??= []);
    return (states[this.slot] ??= new Map()) as SharedReads;
  }

  private side(kind: AccessKind, epoch: number, access: unknown): RaceSide {
    return { kind, thread: this.epochs.threadOf(epoch), epoch, access: access as Access };
  }

  private report(holder: Holder, index: number, earlier: RaceSide, later: RaceSide): void {
    this.context.report({ kind: 'data-race', detector: NAME, holder, index, earlier, later });
  }
}

export const fastTrack: DetectorDefinition = {
  name: NAME,
  wordsPerVariable: 4,
  sameEpochWords: { read: R, write: W },
  create: (context) => new FastTrack(context),
};
