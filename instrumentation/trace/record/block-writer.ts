/** Writes records into compressed blocks, and keeps track of the last block that names each thing. */
import zlib from 'node:zlib';
import { BlockKind, FRAME_BYTES, type Tag } from '../format.js';
import type { OutputFile } from '../trace-file.js';

/** A killed run loses no more than this, and a reader holds little more. */
const BLOCK_BYTES = 64 << 10;
/** Level 1 makes a trace a third larger, and level 6 takes twice as long. */
const COMPRESSION = { level: 3 };
const MAX_VARINT_BYTES = 8;
/** A name can be as long as the program likes. */
const MAX_STRING_LENGTH = 1 << 18;

export class BlockWriter {
  private bytes = Buffer.allocUnsafe(2 * BLOCK_BYTES);
  private length = 0;
  private kind = BlockKind.Records;
  private block = 0;
  /** Where the last record starts, if others may be put before it. */
  private movable = -1;
  private isInserting = false;
  /** By the number of a thing. */
  private lastBlocks = new Uint32Array(1024);
  private thingCount = 0;

  constructor(private readonly file: OutputFile) {}

  /** Starts a record. */
  begin(tag: Tag): this {
    if (this.length >= BLOCK_BYTES && !this.isInserting) this.flush();
    this.movable = -1;
    return this.number(tag);
  }

  /** Starts the record of an event that can show a race: see `beforeLastEvent`. */
  beginMovable(tag: Tag): this {
    this.begin(tag).movable = this.length - 1;
    return this;
  }

  /** Ends a record that defines a thing, and returns the thing's number. */
  define(): number {
    if (++this.thingCount === this.lastBlocks.length) {
      const larger = new Uint32Array(2 * this.thingCount);
      larger.set(this.lastBlocks);
      this.lastBlocks = larger;
    }
    this.lastBlocks[this.thingCount] = this.block;
    return this.thingCount;
  }

  /** What is learnt while a race is described must reach a reader before the race's event does. */
  beforeLastEvent(write: () => void): void {
    if (this.movable < 0) return write();
    const event = Buffer.from(this.bytes.subarray(this.movable, this.length));
    this.length = this.movable;
    this.isInserting = true;
    write();
    this.isInserting = false;
    this.reserve(event.length);
    this.movable = this.length;
    this.length += event.copy(this.bytes, this.length);
  }

  /** 0 stands for none. */
  thing(id: number): this {
    this.lastBlocks[id] = this.block;
    return this.number(id);
  }

  thingAfter(previous: number, id: number): this {
    this.lastBlocks[id] = this.block;
    return this.signed(id - previous);
  }

  things(ids: readonly number[]): this {
    this.number(ids.length);
    for (const id of ids) this.thing(id);
    return this;
  }

  /** Seven bits to a byte, the lowest first. */
  number(value: number): this {
    this.reserve(MAX_VARINT_BYTES);
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.bytes[this.length++] = rest | 0x80;
    this.bytes[this.length++] = rest;
    return this;
  }

  signed(value: number): this {
    return this.number(value < 0 ? -2 * value - 1 : 2 * value);
  }

  flag(value: boolean): this {
    return this.number(value ? 1 : 0);
  }

  member<T>(list: readonly T[], value: T): this {
    return this.number(list.indexOf(value));
  }

  string(whole: string): this {
    const text = whole.slice(0, MAX_STRING_LENGTH);
    const size = Buffer.byteLength(text);
    this.number(size).reserve(size);
    this.length += this.bytes.write(text, this.length);
    return this;
  }

  close(): void {
    this.flush();
    this.kind = BlockKind.Lifetimes;
    for (let id = 1; id <= this.thingCount; id++) {
      if (this.length >= BLOCK_BYTES) this.flush();
      this.number(this.lastBlocks[id]);
    }
    this.flush();
    this.file.close();
  }

  private reserve(size: number): void {
    if (this.length + size <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes], 2 * (this.length + size));
  }

  private flush(): void {
    const data = zlib.deflateSync(this.bytes.subarray(0, this.length), COMPRESSION);
    const frame = Buffer.alloc(FRAME_BYTES, this.kind);
    frame.writeUInt32LE(data.length, 1);
    this.file.write(Buffer.concat([frame, data]));
    this.length = 0;
    this.block++;
  }
}
