/**
 * BarrierPairs (Rajagopalan, "Efficient and precise race detection", 4.2 and 4.3): an omitted call
 * may have synchronized through any object that it reached. So it follows whatever changed such an
 * object, and precedes whatever uses an object that it changed. Detectors get these as messages.
 *
 * The paper's caveats: a call comes in stretches that do not overlap (1) and that end at a callback's
 * events (2); ordinary accesses take part (3); messages are transitive (4); and the objects are those
 * that the call really reached, through static fields too (5).
 */
import { type Holder, SyncVariable } from '../events/holder.js';
import type { Synchronization } from '../memory-model/synchronization.js';
import type { ThreadRecord } from '../events/thread-record.js';

class Changes {
  readonly byCalls: SyncVariable;
  /** Only calls acquire this, so it orders no two recorded accesses by itself. */
  readonly byOthers: SyncVariable;

  constructor(holder: Holder) {
    this.byCalls = new SyncVariable('message', holder);
    this.byOthers = new SyncVariable('message', holder);
  }
}

export class BarrierPairs {
  private readonly changes = new WeakMap<Holder, Changes>();

  constructor(private readonly sync: Synchronization) {}

  beforeUse(thread: ThreadRecord, holder: Holder): void {
    this.sync.acquire(thread, this.changesOf(holder).byCalls);
  }

  afterChange(thread: ThreadRecord, holder: Holder): void {
    this.sync.release(thread, this.changesOf(holder).byOthers);
  }

  call(
    thread: ThreadRecord,
    objects: { readonly read: readonly Holder[]; readonly changed: readonly Holder[] },
    variables: {
      readonly read: readonly SyncVariable[];
      readonly changed: readonly SyncVariable[];
    },
  ): void {
    const { sync } = this;
    for (const variable of [...variables.read, ...variables.changed])
      sync.acquire(thread, variable);
    for (const holder of [...objects.read, ...objects.changed]) {
      const { byCalls, byOthers } = this.changesOf(holder);
      sync.acquire(thread, byCalls);
      sync.acquire(thread, byOthers);
    }
    for (const holder of objects.changed) sync.release(thread, this.changesOf(holder).byCalls);
    for (const variable of variables.changed) sync.release(thread, variable);
  }

  private changesOf(holder: Holder): Changes {
    let changes = this.changes.get(holder);
    if (changes === undefined) this.changes.set(holder, (changes = new Changes(holder)));
    return changes;
  }
}
