/** The checksum of RFC 1950, section 8.2. */
import type { ByteArray } from '../../../../heap/java-array.js';
import { readOffHeap } from '../../../../heap/off-heap-checks.js';
import { readRange } from '../../../../os/array-ranges.js';
import type { NativeClass } from '../../../native.js';

const MODULUS = 65521;

function update(adler: number, bytes: Uint8Array): number {
  let sum = adler & 0xffff;
  let sumOfSums = adler >>> 16;
  for (let index = 0; index < bytes.length; index++) {
    sum = (sum + bytes[index]) % MODULUS;
    sumOfSums = (sumOfSums + sum) % MODULUS;
  }
  return (sumOfSums << 16) | sum;
}

export const adler32: NativeClass = {
  className: 'java/util/zip/Adler32',
  methods: {
    update: (_, adler: number, byte: number) => update(adler, Uint8Array.of(byte)),
    updateBytes: (env, adler: number, array: ByteArray, from: number, count: number) =>
      update(adler, readRange(env, array, from, count)),
    updateByteBuffer: (env, adler: number, address: bigint, from: number, count: number) =>
      update(adler, readOffHeap(env, address + BigInt(from), count)),
  },
};
