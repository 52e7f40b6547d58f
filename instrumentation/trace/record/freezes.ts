/** The constructors' ends that a trace has recorded, by their epochs: see `final-fields.ts`. */
import type { Epoch, Epochs } from '../../events/epochs.js';
import type { ThreadRecord } from '../../events/thread-record.js';

export class Freezes {
  /** By thread id, in rising order. */
  private readonly byThread: { readonly epochs: number[]; readonly ids: number[] }[] = [];
  /** By thread id: its parent's epoch when it was started. */
  private readonly startedIn: number[] = [];

  constructor(private readonly epochs: Epochs) {}

  started(child: ThreadRecord): void {
    this.byThread[child.id] = { epochs: [], ids: [] };
    this.startedIn[child.id] = child.startedBy?.epoch ?? 0;
  }

  isNew(thread: ThreadRecord): boolean {
    return this.byThread[thread.id].epochs.at(-1) !== thread.epoch;
  }

  add(thread: ThreadRecord, id: number): void {
    this.byThread[thread.id].epochs.push(thread.epoch);
    this.byThread[thread.id].ids.push(id);
  }

  idOf(frozenAt: Epoch): number {
    const { epochs, ids } = this.byThread[this.epochs.threadIdOf(frozenAt)];
    let low = 0;
    for (let high = epochs.length - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (epochs[middle] < frozenAt) low = middle + 1;
      else high = middle;
    }
    return ids[low];
  }

  /** By program order and thread starts alone, which every detector that reads the trace honours. */
  isOrdered(epoch: Epoch, thread: ThreadRecord): boolean {
    const owner = this.epochs.threadIdOf(epoch);
    if (epoch === 0 || owner === thread.id) return true;
    for (let each = thread; each.startedBy !== null && each.id > owner; each = each.startedBy) {
      if (each.startedBy.id === owner) return epoch <= this.startedIn[each.id];
    }
    return false;
  }
}
