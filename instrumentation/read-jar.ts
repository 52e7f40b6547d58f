/**
 * Reads entries of a jar for racecheck itself. The program's own jars are read by the JDK's code.
 * The numbers in brackets are sections of the zip format's APPNOTE.
 */
import fs from 'node:fs';
import { createRequire } from 'node:module';
import type zlib from 'node:zlib';

/** No class or source file comes near it, and an entry is unpacked in memory. */
const MAX_ENTRY_MEGABYTES = 64;
const END_SIGNATURE = Buffer.from('PK\x05\x06', 'latin1');
const ZIP64_END_SIGNATURE = Buffer.from('PK\x06\x06', 'latin1');
const ZIP64_LOCATOR_AND_END_BYTES = 76;
const DAMAGED = 'it is no zip file, or is damaged';

/** The places of the fields in each kind of record. */
const END = { size: 12, offset: 16, length: 22 }; // [4.3.16]
const ZIP64_END = { size: 40, offset: 48 }; // [4.3.14]
const CENTRAL = {
  method: 10,
  packed: 20,
  size: 24,
  name: 28,
  extra: 30,
  comment: 32,
  local: 42,
  length: 46,
}; // [4.3.12]
const LOCAL = { name: 26, extra: 28, length: 30 }; // [4.3.7]
const CENTRAL_SIGNATURE = 0x02014b50;
const ZIP64_EXTRA = 1;
const IN_ZIP64_EXTRA = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

interface Directory {
  readonly records: Buffer;
  /** How far the archive's offsets fall short, as they do when a launch script was put before it. */
  readonly prefixLength: number;
}

function directoryOf(bytes: Buffer): Directory {
  const end = bytes.lastIndexOf(END_SIGNATURE, -END.length);
  if (end < 0) throw new Error(DAMAGED);
  const endingAt = (last: number, size: number, offset: number): Directory => {
    if (size + offset > last) throw new Error(DAMAGED);
    return { records: bytes.subarray(last - size, last), prefixLength: last - size - offset };
  };
  const end64 = end - ZIP64_LOCATOR_AND_END_BYTES;
  if (end64 < 0 || bytes.indexOf(ZIP64_END_SIGNATURE, end64) !== end64)
    return endingAt(end, bytes.readUInt32LE(end + END.size), bytes.readUInt32LE(end + END.offset));
  const long = (field: number): number => Number(bytes.readBigUInt64LE(end64 + field));
  return endingAt(end64, long(ZIP64_END.size), long(ZIP64_END.offset));
}

function* recordsOf(records: Buffer): Generator<[name: string, record: Buffer]> {
  for (let at = 0; at < records.length;) {
    if (records.readUInt32LE(at) !== CENTRAL_SIGNATURE) throw new Error(DAMAGED);
    const lengthOf = (field: number): number => records.readUInt16LE(at + field);
    const nameEnd = at + CENTRAL.length + lengthOf(CENTRAL.name);
    const extraEnd = nameEnd + lengthOf(CENTRAL.extra);
    yield [records.toString('utf8', at + CENTRAL.length, nameEnd), records.subarray(at, extraEnd)];
    at = extraEnd + lengthOf(CENTRAL.comment);
  }
}

/** Those of the three that do not fit their fields follow each other in an extra field [4.5.3]. */
function extentOf(record: Buffer): [size: number, packed: number, local: number] {
  let at = CENTRAL.length + record.readUInt16LE(CENTRAL.name);
  while (at + 4 <= record.length && record.readUInt16LE(at) !== ZIP64_EXTRA)
    at += 4 + record.readUInt16LE(at + 2);
  let next = at + 4;
  const valueOf = (field: number): number => {
    const value = record.readUInt32LE(field);
    if (value !== IN_ZIP64_EXTRA) return value;
    next += 8;
    return Number(record.readBigUInt64LE(next - 8));
  };
  return [valueOf(CENTRAL.size), valueOf(CENTRAL.packed), valueOf(CENTRAL.local)];
}

function unpack(archive: Buffer, name: string, record: Buffer): Buffer {
  const [size, packed, local] = extentOf(record);
  if (size > MAX_ENTRY_MEGABYTES * 2 ** 20)
    throw new Error(`${name} is larger than ${MAX_ENTRY_MEGABYTES} MB`);
  const skipped =
    archive.readUInt16LE(local + LOCAL.name) + archive.readUInt16LE(local + LOCAL.extra);
  const data = archive.subarray(local + LOCAL.length + skipped).subarray(0, packed);
  const method = record.readUInt16LE(CENTRAL.method);
  if (method === STORED) return Buffer.from(data);
  if (method !== DEFLATED) throw new Error(`${name} is compressed by the unknown method ${method}`);
  // Loaded on demand: most runs read no jar in this way.
  const { inflateRawSync }: typeof zlib = createRequire(import.meta.url)('node:zlib');
  // A copy, since zlib returns a view of a much larger buffer.
  return Buffer.from(inflateRawSync(data, { maxOutputLength: Math.max(1, size) }));
}

/** The wanted entries, by name. Throws an `Error` whose message is the reason. */
export function readJar(jar: string, wanted: (name: string) => boolean): Map<string, Buffer> {
  const bytes = fs.readFileSync(jar);
  try {
    const { records, prefixLength } = directoryOf(bytes);
    const archive = bytes.subarray(prefixLength);
    const entries = new Map<string, Buffer>();
    for (const [name, record] of recordsOf(records))
      if (wanted(name)) entries.set(name, unpack(archive, name, record));
    return entries;
  } catch (error) {
    // Node's errors have a code: a read beyond the end, or data that does not inflate to its size.
    throw 'code' in (error as Error) ? new Error(DAMAGED) : error;
  }
}
