/**
 * How Java values are held. An int, and each smaller type, is an int32. A float is a double that
 * `Math.fround` leaves alone. A long is two int32 words, low then high. In a frame a double takes
 * two slots, of which the second is unused; as an argument it is one word.
 */
import type { HeapObject } from './heap-object.js';

export type Reference = HeapObject | null;
export type Value = number | Reference;

/** The property that holds a Java field: `$count`. A long's high word is in `$count$`. */
export type FieldKey = `$${string}`;

export const MAX_INT = 0x7fffffff;

export function toBigInt(low: number, high: number): bigint {
  return (BigInt(high) << 32n) | BigInt(low >>> 0);
}

export function lowWord(value: bigint): number {
  return Number(BigInt.asIntN(32, value)) | 0;
}

export function highWord(value: bigint): number {
  return Number(BigInt.asIntN(32, value >> 32n)) | 0;
}

export function getLong(object: HeapObject, key: FieldKey): bigint {
  return toBigInt(object[key] as number, object[`${key}$`] as number);
}

export function setLong(object: HeapObject, key: FieldKey, value: bigint): void {
  object[key] = lowWord(value);
  object[`${key}$`] = highWord(value);
}

/** Longs as arguments: two words for each. */
export function longWords(...longs: bigint[]): number[] {
  return longs.flatMap((each) => [lowWord(each), highWord(each)]);
}
