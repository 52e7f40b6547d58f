/**
 * Notices a program that keeps more small objects than `-Xmx` allows, long before its work makes a
 * collection due. Counting what is reachable changes nothing that the program can see, but takes
 * long. So it is done only when V8's own heap has grown by enough for the limit to have been passed.
 */
import v8 from 'node:v8';

const MEGABYTE = 2 ** 20;
/** It looks each time that this share of the heap has been allocated. */
const INTERVAL = { share: 1 / 4, least: 16 * MEGABYTE };
/** An object takes at least this many times as much in V8 as on HotSpot. */
const LEAST_INFLATION = 2;
/** Up to this size, counting is so quick that the garbage in V8's nursery may set it off. */
const QUICK_COUNT_BYTES = 8 * MEGABYTE;

function v8Heap(): { young: number; old: number } {
  const sizes = { young: 0, old: 0 };
  for (const { space_name: name, space_used_size: used } of v8.getHeapSpaceStatistics())
    sizes[name.startsWith('new_') ? 'young' : 'old'] += used;
  return sizes;
}

export class HoardWatch {
  private nextLook = 0;
  /** What the last count found, and the least that V8's old generation has held since. */
  private counted = 0;
  private leastOld = 0;

  /** Whether the program may now keep more than `maxBytes`, so that it is worth counting. */
  suspects(allocatedBytes: number, maxBytes: number): boolean {
    if (allocatedBytes < Math.max(this.nextLook, maxBytes)) return false;
    this.nextLook = allocatedBytes + Math.max(INTERVAL.least, maxBytes * INTERVAL.share);
    const { young, old } = v8Heap();
    this.leastOld = Math.min(this.leastOld, old);
    const growth = old - this.leastOld + (this.counted < QUICK_COUNT_BYTES ? young : 0);
    if (growth < (maxBytes - this.counted) * LEAST_INFLATION) return false;
    this.leastOld = old;
    return true;
  }

  noteCount(bytes: number): void {
    this.counted = bytes;
  }
}
