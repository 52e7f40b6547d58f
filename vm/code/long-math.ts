/** The arithmetic that JavaScript has no operator for. A long is two int32 words. */
import { highWord, lowWord, MAX_INT, toBigInt } from '../heap/values.js';

const TWO_32 = 2 ** 32;
const TWO_63 = 2 ** 63;
const MIN_INT = -0x80000000;
/** A long whose high word is smaller than this is an exact double, and so is a quotient of two. */
const SMALL_HIGH = 2 ** 20;

const float64 = new Float64Array(1);
const float32 = new Float32Array(float64.buffer);
const words = new Int32Array(float64.buffer);

/** The high word of the last function here that returned the low word of a long. */
const result = { high: 0 };

function split(value: number): number {
  result.high = Math.floor(value / TWO_32) | 0;
  return value | 0;
}

function splitBigInt(value: bigint): number {
  result.high = highWord(value);
  return lowWord(value);
}

function toDouble(low: number, high: number): number {
  return high * TWO_32 + (low >>> 0);
}

function areSmall(high: number, otherHigh: number): boolean {
  return Math.abs(high) < SMALL_HIGH && Math.abs(otherHigh) < SMALL_HIGH;
}

/** What the expressions in `operations.ts` can name. */
export const LONG_MATH = {
  result,

  /** The high word of the unsigned product of two words, from their 16-bit halves. */
  carryOfProduct(a: number, b: number): number {
    const low = Math.imul(a & 0xffff, b & 0xffff) >>> 16;
    const middle = (Math.imul(a >>> 16, b & 0xffff) + low) | 0;
    const other = (Math.imul(a & 0xffff, b >>> 16) + (middle & 0xffff)) | 0;
    return (Math.imul(a >>> 16, b >>> 16) + (middle >>> 16) + (other >>> 16)) | 0;
  },

  divide(a: number, aHigh: number, b: number, bHigh: number): number {
    if (areSmall(aHigh, bHigh)) return split(Math.trunc(toDouble(a, aHigh) / toDouble(b, bHigh)));
    return splitBigInt(toBigInt(a, aHigh) / toBigInt(b, bHigh));
  },

  remainder(a: number, aHigh: number, b: number, bHigh: number): number {
    if (!areSmall(aHigh, bHigh)) return splitBigInt(toBigInt(a, aHigh) % toBigInt(b, bHigh));
    const dividend = toDouble(a, aHigh);
    const divisor = toDouble(b, bHigh);
    return split(dividend - Math.trunc(dividend / divisor) * divisor);
  },

  /** Going through a double would round twice, so the bits that it would lose become one sticky bit. */
  longToFloat(low: number, high: number): number {
    const lost = Math.abs(high) < SMALL_HIGH ? 0 : low & 0x7ff;
    return Math.fround(toDouble(lost === 0 ? low : (low & ~0x7ff) | 0x800, high));
  },

  doubleToInt(value: number): number {
    if (value >= MAX_INT) return MAX_INT;
    return value <= MIN_INT ? MIN_INT : value | 0;
  },

  doubleToLong(value: number): number {
    if (Math.abs(value) < TWO_63 || value !== value) return split(Math.trunc(value));
    result.high = value > 0 ? MAX_INT : MIN_INT;
    return value > 0 ? -1 : 0;
  },

  doubleToBits(value: number): number {
    float64[0] = value;
    result.high = words[1];
    return words[0];
  },

  bitsToDouble(low: number, high: number): number {
    words[0] = low;
    words[1] = high;
    return float64[0];
  },

  floatToBits(value: number): number {
    float32[0] = value;
    return words[0];
  },

  bitsToFloat(bits: number): number {
    words[0] = bits;
    return float32[0];
  },
};
