/** Undoes what `jlink --compress` did to a class in a runtime image. */
import { createRequire } from 'node:module';
import type zlib from 'node:zlib';
import { ENTRY_SIZES, Tag } from '../classfile/constant-pool.js';
import { LaunchError } from '../java-error.js';

/** The modified UTF-8 at an offset into the image's strings. */
export type ImageStrings = (offset: number) => Buffer;

/** Each layer of compression has a header, which names it by an offset into the strings. */
const LAYER = { magic: 0xcafefafa, nameAt: 20, headerBytes: 29 };
const MAX_LAYERS = 4;
/** For a class, or for the index. A whole JDK's index has under 2 MB. */
export const MAX_PART_BYTES = 256 * 2 ** 20;
const POOL_COUNT_AT = 8;
/** The tags by which `compact-cp` stands in for `Utf8` constants. */
const SHARED_STRING = 23;
const SHARED_DESCRIPTOR = 25;
const CLASS_TYPE = 'L'.charCodeAt(0);

function utf8Constant(text: Buffer): Buffer {
  if (text.length > 0xffff) throw new RangeError('a constant is too long');
  return Buffer.concat([Buffer.from([Tag.Utf8, text.length >> 8, text.length]), text]);
}

/** Puts the strings that `compact-cp` moved into the image's table back into a constant pool. */
class PoolExpander {
  private at = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly strings: ImageStrings,
  ) {}

  expand(): Buffer {
    const count = this.bytes.readUInt16BE(POOL_COUNT_AT);
    const parts = [this.take(POOL_COUNT_AT + 2)];
    for (let index = 1; index < count; index++) {
      const tag = this.bytes[this.at];
      if (tag === Tag.Long || tag === Tag.Double) index++;
      parts.push(this.constant(tag));
    }
    return Buffer.concat([...parts, this.bytes.subarray(this.at)]);
  }

  private constant(tag: number): Buffer {
    if (tag === Tag.Utf8) return this.take(3 + this.bytes.readUInt16BE(this.at + 1));
    if (tag !== SHARED_STRING && tag !== SHARED_DESCRIPTOR)
      return this.take(1 + (ENTRY_SIZES[tag as Tag] ?? 0));
    this.at++;
    return utf8Constant(tag === SHARED_STRING ? this.sharedString() : this.descriptor());
  }

  /** An outline such as `(L;I)V`, a length in bytes, and then a package and a name for each `L`. */
  private descriptor(): Buffer {
    const outline = this.sharedString();
    const length = this.number();
    const end = this.at + length;
    const text: number[] = [];
    for (const byte of outline) {
      text.push(byte);
      if (byte !== CLASS_TYPE) continue;
      const packageName = this.sharedString();
      if (packageName.length > 0) text.push(...packageName, '/'.charCodeAt(0));
      text.push(...this.sharedString());
    }
    this.at = end;
    return Buffer.from(text);
  }

  private sharedString(): Buffer {
    return this.strings(this.number());
  }

  /** Four big-endian bytes; or, if the first bit is set, two bits of length and then the value. */
  private number(): number {
    const first = this.bytes[this.at];
    if (first < 0x80) return this.take(4).readUInt32BE();
    const length = (first >> 5) & 3;
    return this.take(length).readUIntBE(0, length) & ((1 << (8 * length - 3)) - 1);
  }

  private take(length: number): Buffer {
    return this.bytes.subarray(this.at, (this.at += length));
  }
}

function undoLayer(name: string, bytes: Buffer, strings: ImageStrings): Buffer {
  if (name === 'compact-cp') return new PoolExpander(bytes, strings).expand();
  if (name !== 'zip')
    throw new LaunchError(`the JDK's lib/modules is compressed by ${name}, which is not supported`);
  // Loaded on demand: most images are not compressed.
  const { inflateSync }: typeof zlib = createRequire(import.meta.url)('node:zlib');
  return inflateSync(bytes, { maxOutputLength: MAX_PART_BYTES });
}

function isLayer(bytes: Buffer): boolean {
  return bytes.length >= LAYER.headerBytes && bytes.readUInt32LE(0) === LAYER.magic;
}

export function decompress(stored: Buffer, strings: ImageStrings): Buffer {
  let bytes = stored;
  for (let layers = 0; layers < MAX_LAYERS && isLayer(bytes); layers++) {
    const name = strings(bytes.readUInt32LE(LAYER.nameAt)).toString();
    bytes = undoLayer(name, bytes.subarray(LAYER.headerBytes), strings);
  }
  return bytes;
}
