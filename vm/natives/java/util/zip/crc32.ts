/** The CRC of RFC 1952, section 8. Node has its own only from 20.15. */
import type { ByteArray } from '../../../../heap/java-array.js';
import { readOffHeap } from '../../../../heap/off-heap-checks.js';
import { readRange } from '../../../../os/array-ranges.js';
import type { NativeClass } from '../../../native.js';

const POLYNOMIAL = 0xedb88320;

const REMAINDERS = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++)
    remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
  return remainder;
});

function update(crc: number, bytes: Uint8Array): number {
  let remainder = ~crc;
  for (let index = 0; index < bytes.length; index++) {
    remainder = REMAINDERS[(remainder ^ bytes[index]) & 0xff] ^ (remainder >>> 8);
  }
  return ~remainder;
}

export const crc32: NativeClass = {
  className: 'java/util/zip/CRC32',
  methods: {
    update: (_, crc: number, byte: number) => update(crc, Uint8Array.of(byte)),
    updateBytes0: (env, crc: number, array: ByteArray, from: number, count: number) =>
      update(crc, readRange(env, array, from, count)),
    updateByteBuffer0: (env, crc: number, address: bigint, from: number, count: number) =>
      update(crc, readOffHeap(env, address + BigInt(from), count)),
  },
};
