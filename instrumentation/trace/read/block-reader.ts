/** Reads a trace's blocks of one kind, one at a time, and the values in them. */
import zlib from 'node:zlib';
import { BlockKind, FRAME_BYTES, Malformed, MAX_BLOCK_BYTES } from '../format.js';
import type { InputFile } from '../trace-file.js';

export const CUT = 'the trace is cut short';
/** Seven bytes hold 49 bits, which a double holds exactly. */
const MAX_SCALE = 2 ** 42;

function inflate(data: Buffer, isCut: boolean): Buffer {
  const finishFlush = isCut ? zlib.constants.Z_SYNC_FLUSH : zlib.constants.Z_FINISH;
  try {
    return zlib.inflateSync(data, { finishFlush, maxOutputLength: MAX_BLOCK_BYTES });
  } catch {
    throw new Malformed('the compressed data is damaged');
  }
}

export class BlockReader {
  /** Where the current block starts in the file. */
  offset: number;
  /** Whether the file ends inside the current block, of which we have what could be inflated. */
  isCut = false;
  private bytes: Buffer = Buffer.alloc(0);
  private at = 0;

  constructor(
    private readonly file: InputFile,
    private nextOffset: number,
    private readonly kind: BlockKind,
  ) {
    this.offset = nextOffset;
  }

  get hasMore(): boolean {
    return this.at < this.bytes.length;
  }

  /** Returns false at the end of the file. */
  nextBlock(): boolean {
    while (!this.isCut) {
      const frame = this.file.read((this.offset = this.nextOffset), FRAME_BYTES);
      if (frame.length < FRAME_BYTES) return false;
      const length = frame.readUInt32LE(1);
      if (!(frame[0] in BlockKind) || length > MAX_BLOCK_BYTES)
        throw new Malformed('the start of a block is damaged');
      this.nextOffset += FRAME_BYTES + length;
      if (frame[0] !== this.kind) continue;
      const data = this.file.read(this.offset + FRAME_BYTES, length);
      this.isCut = data.length < length;
      if (this.isCut) this.offset += FRAME_BYTES + data.length;
      this.bytes = inflate(data, this.isCut);
      this.at = 0;
      return true;
    }
    return false;
  }

  /** Whether the rest of the file is one or more whole blocks of lifetimes. */
  endsWithLifetimes(): boolean {
    const rest = new BlockReader(this.file, this.nextOffset, BlockKind.Lifetimes);
    let count = 0;
    while (rest.nextBlock()) count++;
    this.offset = rest.offset;
    return count > 0 && !rest.isCut;
  }

  number(): number {
    const first = this.byte();
    return first < 0x80 ? first : this.longNumber(first);
  }

  signed(): number {
    const value = this.number();
    if (value <= 0x7fffffff) return (value >>> 1) ^ -(value & 1);
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  below(limit: number): number {
    const value = this.number();
    if (value < limit) return value;
    throw new Malformed(`the number ${value} is out of range`);
  }

  flag(): boolean {
    return this.below(2) === 1;
  }

  member<T>(list: readonly T[]): T {
    return list[this.below(list.length)];
  }

  string(): string {
    const size = this.number();
    if (this.at + size > this.bytes.length) this.overrun();
    return this.bytes.toString('utf8', this.at, (this.at += size));
  }

  private byte(): number {
    if (this.at >= this.bytes.length) this.overrun();
    return this.bytes[this.at++];
  }

  private longNumber(first: number): number {
    let value = first & 0x7f;
    for (let scale = 0x80; scale <= MAX_SCALE; scale *= 0x80) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new Malformed('a number is too long');
  }

  private overrun(): never {
    throw new Malformed(this.isCut ? CUT : 'a record goes past the end of its block');
  }
}
