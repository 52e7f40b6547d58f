import { unzipSync } from 'fflate';
import fs from 'node:fs';

/** No class or source file comes near it, and an entry is unpacked in memory. */
const MAX_ENTRY_MEGABYTES = 64;
const END_SIGNATURE = Buffer.from('PK\x05\x06', 'latin1');
const ZIP64_END_SIGNATURE = Buffer.from('PK\x06\x06', 'latin1');
const ZIP64_LOCATOR_AND_END_BYTES = 76;

/** Where each end record has the size and the offset of the central directory (APPNOTE 4.3.14, 4.3.16). */
const END = { size: 12, offset: 16, length: 20 };
const ZIP64_END = { size: 40, offset: 48 };

/** How far the archive's offsets fall short, as they do when a launch script was put before it. */
function prefixLength(bytes: Buffer): number {
  const end = bytes.lastIndexOf(END_SIGNATURE);
  if (end < 0 || end + END.length > bytes.length) return 0;
  const end64 = end - ZIP64_LOCATOR_AND_END_BYTES;
  if (end64 < 0 || bytes.indexOf(ZIP64_END_SIGNATURE, end64) !== end64)
    return end - bytes.readUInt32LE(end + END.size) - bytes.readUInt32LE(end + END.offset);
  const size = bytes.readBigUInt64LE(end64 + ZIP64_END.size);
  return end64 - Number(size + bytes.readBigUInt64LE(end64 + ZIP64_END.offset));
}

/** The wanted entries, by name. Throws an `Error` whose message is the reason. */
export function readJar(
  jar: string,
  wanted: (name: string) => boolean,
): Record<string, Uint8Array> {
  const bytes = fs.readFileSync(jar);
  return unzipSync(bytes.subarray(Math.max(0, prefixLength(bytes))), {
    filter({ name, originalSize }) {
      if (!wanted(name)) return false;
      if (originalSize <= MAX_ENTRY_MEGABYTES * 2 ** 20) return true;
      throw new Error(`${name} is larger than ${MAX_ENTRY_MEGABYTES} MB`);
    },
  });
}
