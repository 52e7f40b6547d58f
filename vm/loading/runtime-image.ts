/** Reads resources from a JDK's `lib/modules`, which is in the jimage format. */
import fs from 'node:fs';
import { type ClassFile, parseClassFile } from '../classfile/class-file.js';
import { LaunchError } from '../java-error.js';
import { decompress, MAX_PART_BYTES } from './image-compression.js';

const MAGIC = 0xcafedada;
/** Where the header has these. */
const HEADER = { tableLength: 16, locationsSize: 20, stringsSize: 24 };
const HEADER_BYTES = 28;
const HASH_MULTIPLIER = 0x01000193;

/** The attributes of a location, by their number in the file. */
enum Attribute {
  End,
  Module,
  Parent,
  Base,
  Extension,
  Offset,
  CompressedSize,
  Size,
}

function hash(name: Buffer, seed: number): number {
  let value = seed;
  for (let index = 0; index < name.length; index++)
    value = Math.imul(value, HASH_MULTIPLIER) ^ name[index];
  return value & 0x7fffffff;
}

export class RuntimeImage {
  private readonly file: number;
  private readonly size: number;
  /** The header, a perfect hash table of names, the locations, and their strings. */
  private readonly index: Buffer;
  private readonly tableLength: number;
  private readonly offsetsAt: number;
  private readonly locationsAt: number;
  private readonly stringsAt: number;

  constructor(readonly path: string) {
    try {
      this.file = fs.openSync(path, 'r');
    } catch (error) {
      throw new LaunchError(`cannot open the JDK's image: ${(error as Error).message}`);
    }
    const status = fs.fstatSync(this.file);
    this.size = status.isFile() ? status.size : 0;
    const header = this.readAt(0, HEADER_BYTES);
    if (header.readUInt32LE(0) !== MAGIC) throw new LaunchError(`${path} is no Java runtime image`);
    this.tableLength = header.readUInt32LE(HEADER.tableLength);
    this.offsetsAt = HEADER_BYTES + 4 * this.tableLength;
    this.locationsAt = this.offsetsAt + 4 * this.tableLength;
    this.stringsAt = this.locationsAt + header.readUInt32LE(HEADER.locationsSize);
    this.index = this.readAt(0, this.stringsAt + header.readUInt32LE(HEADER.stringsSize));
  }

  /** Undefined if the module has no such class. */
  readClass(module: string, className: string): ClassFile | undefined {
    try {
      const bytes = this.readResource(module, className);
      const file = bytes && parseClassFile(bytes);
      if (file === undefined || file.name === className) return file;
    } catch (error) {
      // Whatever else fails here, from an offset to an inflater, has met bytes that make no sense.
      if (error instanceof LaunchError) throw error;
    }
    throw new LaunchError(`${this.path} is damaged at ${className}: reinstall the JDK`);
  }

  /** Every class in the image, in no particular order. */
  *classes(): Generator<{ module: string; className: string }> {
    for (let entry = 0; entry < this.tableLength; entry++) {
      const location = this.locationAt(entry);
      // Outside any package there is only `module-info`.
      if (this.string(location[Attribute.Extension]) !== 'class') continue;
      if (this.string(location[Attribute.Parent]) === '') continue;
      yield { module: this.string(location[Attribute.Module]), className: this.nameOf(location) };
    }
  }

  private readResource(module: string, className: string): Buffer | undefined {
    const location = this.locate(`/${module}/${className}.class`);
    if (location === undefined) return undefined;
    const found = this.nameOf(location);
    // A perfect hash sends a name that is absent to some other resource.
    if (found !== className || this.string(location[Attribute.Module]) !== module) return undefined;
    const start = this.index.length + location[Attribute.Offset];
    const compressedSize = location[Attribute.CompressedSize];
    if (compressedSize === 0) return this.readAt(start, location[Attribute.Size]);
    return decompress(this.readAt(start, compressedSize), (offset) => this.stringBytes(offset));
  }

  private locate(path: string): number[] | undefined {
    const name = Buffer.from(path);
    const redirect = this.index.readInt32LE(
      HEADER_BYTES + 4 * (hash(name, HASH_MULTIPLIER) % this.tableLength),
    );
    if (redirect === 0) return undefined;
    return this.locationAt(redirect < 0 ? -1 - redirect : hash(name, redirect) % this.tableLength);
  }

  private nameOf(location: readonly number[]): string {
    return `${this.string(location[Attribute.Parent])}/${this.string(location[Attribute.Base])}`;
  }

  private locationAt(entry: number): number[] {
    return this.attributesAt(
      this.locationsAt + this.index.readUInt32LE(this.offsetsAt + 4 * entry),
    );
  }

  /** Each attribute is a byte with its number and length, then a big-endian value. */
  private attributesAt(start: number): number[] {
    const values = [0, 0, 0, 0, 0, 0, 0, 0];
    for (let at = start; ;) {
      const attribute: Attribute = this.index[at] >> 3;
      if (attribute === Attribute.End) return values;
      const length = (this.index[at++] & 7) + 1;
      for (const end = at + length; at < end; at++)
        values[attribute] = values[attribute] * 256 + this.index[at];
    }
  }

  private string(offset: number): string {
    const start = this.stringsAt + offset;
    return this.index.toString('utf8', start, this.index.indexOf(0, start));
  }

  private stringBytes(offset: number): Buffer {
    const start = this.stringsAt + offset;
    return this.index.subarray(start, this.index.indexOf(0, start));
  }

  private readAt(position: number, length: number): Buffer {
    if (position + length > this.size || length > MAX_PART_BYTES)
      throw new LaunchError(`${this.path} is damaged or cut short: reinstall the JDK`);
    const bytes = Buffer.allocUnsafe(length);
    fs.readSync(this.file, bytes, 0, length, position);
    return bytes;
  }
}
