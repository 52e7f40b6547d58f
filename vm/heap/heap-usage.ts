/** How full the heap is, and has been, for `Runtime` and the management beans. It follows the seed. */
import type { Env, Task } from '../task.js';
import { spill } from '../threads/java-frames.js';
import type { Vm } from '../vm.js';

export interface Collection {
  /** From 1. */
  readonly number: number;
  /** Virtual nanoseconds since the start. A collection takes none itself. */
  readonly time: number;
  readonly bytesBefore: number;
  readonly bytesAfter: number;
  readonly isAskedFor: boolean;
}

/** In use is what was reachable when it was last counted, and all that has been allocated since. */
export class HeapUsage {
  lastCollection: Collection | null = null;
  /** Is told of each collection. */
  watcher: { collected(collection: Collection): void } | null = null;
  private counted = 0;
  private allocatedAtCount = 0;
  private peak = 0;

  constructor(private readonly vm: Vm) {}

  /** Garbage never fills more than half of the free room: a JVM would have collected it by then. */
  *used(env: Env): Task<number> {
    if (this.uncounted > this.garbageRoom) {
      yield* spill(env);
      this.noteCount(this.vm.references.countReachable());
    }
    return this.estimate;
  }

  *peakUsed(env: Env): Task<number> {
    const used = yield* this.used(env);
    return Math.max(this.peak, used);
  }

  resetPeak(): void {
    this.peak = 0;
  }

  noteCollection(survivingBytes: number, isAskedFor: boolean): void {
    const before = this.estimate;
    this.noteCount(survivingBytes);
    this.lastCollection = {
      number: (this.lastCollection?.number ?? 0) + 1,
      time: this.vm.threads.clock.now,
      bytesBefore: Math.max(before, this.counted),
      bytesAfter: this.counted,
      isAskedFor,
    };
    this.watcher?.collected(this.lastCollection);
  }

  private get uncounted(): number {
    return this.vm.heap.allocatedBytes - this.allocatedAtCount;
  }

  private get garbageRoom(): number {
    return Math.floor((this.vm.heap.maxBytes - this.counted) / 2);
  }

  private get estimate(): number {
    return this.counted + Math.min(this.uncounted, this.garbageRoom);
  }

  private noteCount(bytes: number): void {
    const { maxBytes, allocatedBytes } = this.vm.heap;
    const before = this.estimate;
    this.counted = Math.min(bytes, maxBytes);
    this.allocatedAtCount = allocatedBytes;
    this.peak = Math.max(this.peak, before, this.counted);
  }
}
