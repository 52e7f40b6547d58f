import { Unsupported } from '../java-error.js';

/** Numbers for what the JDK's C code would keep behind a pointer. None is 0, which means null. */
export class HandleTable<T> {
  private readonly entries = new Map<bigint, T>();
  private next = 1n;

  add(entry: T): bigint {
    this.entries.set(this.next, entry);
    return this.next++;
  }

  /** HotSpot would crash where this throws. */
  get(handle: bigint): T {
    const entry = this.entries.get(handle);
    if (entry === undefined)
      throw new Unsupported('the program used a native resource after freeing it');
    return entry;
  }

  remove(handle: bigint): T {
    const entry = this.get(handle);
    this.entries.delete(handle);
    return entry;
  }
}
