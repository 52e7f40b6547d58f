import type { Detector } from './detector.js';
import type { Cells, Holder, SyncVariable } from './holder.js';
import type { Access } from './place.js';
import type { ThreadRecord } from './thread-record.js';
import type { Epoch } from './epochs.js';

export interface Member {
  readonly detector: Detector;
  /** Where the detector's words start among a variable's words. */
  readonly offset: number;
}

/** Any number of detectors as one. None of them forwards to another. */
export class Broadcast implements Detector {
  constructor(private readonly members: readonly Member[]) {}

  read(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    for (const { detector, offset } of this.members) {
      detector.read(thread, cells, at + offset, access, holder, index);
    }
  }

  write(
    thread: ThreadRecord,
    cells: Cells,
    at: number,
    access: Access,
    holder: Holder,
    index: number,
  ): void {
    for (const { detector, offset } of this.members) {
      detector.write(thread, cells, at + offset, access, holder, index);
    }
  }

  acquire(thread: ThreadRecord, variable: SyncVariable): void {
    for (const { detector } of this.members) detector.acquire(thread, variable);
  }

  release(thread: ThreadRecord, variable: SyncVariable): void {
    for (const { detector } of this.members) detector.release(thread, variable);
  }

  fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    for (const { detector } of this.members) detector.fork(parent, child);
  }

  join(thread: ThreadRecord, ended: ThreadRecord): void {
    for (const { detector } of this.members) detector.join(thread, ended);
  }

  isOrdered(epoch: Epoch, thread: ThreadRecord): boolean {
    return this.members.every(({ detector }) => detector.isOrdered(epoch, thread));
  }
}
