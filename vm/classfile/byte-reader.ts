export class MalformedClassFile extends Error {}

export function wellFormed(holds: boolean, complaint: string): asserts holds {
  if (!holds) throw new MalformedClassFile(complaint);
}

/** Reads the big-endian items of a class file. */
export class ByteReader {
  constructor(
    readonly bytes: Buffer,
    public offset = 0,
  ) {}

  u1(): number {
    return this.bytes[this.skip(1)];
  }

  u2(): number {
    const at = this.skip(2);
    return (this.bytes[at] << 8) | this.bytes[at + 1];
  }

  u4(): number {
    return this.u2() * 0x10000 + this.u2();
  }

  slice(length: number): Buffer {
    const start = this.skip(length);
    return this.bytes.subarray(start, start + length);
  }

  /** A two-byte count, and that many items. */
  list<T>(readItem: () => T): T[] {
    const items = [];
    for (let count = this.u2(); count > 0; count--) items.push(readItem());
    return items;
  }

  /** Returns the offset of what was skipped. */
  skip(length: number): number {
    const start = this.offset;
    this.offset += length;
    if (this.offset > this.bytes.length) throw new MalformedClassFile('Truncated class file');
    return start;
  }
}
