import { LONG_MATH } from '../../../code/long-math.js';
import { highWord, lowWord, toBigInt } from '../../../heap/values.js';
import type { NativeClass } from '../../native.js';

/** Direct calls of these are linked as operations. Reflection and method handles come here. */
export const float: NativeClass = {
  className: 'java/lang/Float',
  methods: {
    floatToRawIntBits: (_, value: number) => LONG_MATH.floatToBits(value),
    intBitsToFloat: (_, bits: number) => LONG_MATH.bitsToFloat(bits),
  },
};

export const double: NativeClass = {
  className: 'java/lang/Double',
  methods: {
    doubleToRawLongBits: (_, value: number) =>
      toBigInt(LONG_MATH.doubleToBits(value), LONG_MATH.result.high),
    longBitsToDouble: (_, bits: bigint) => LONG_MATH.bitsToDouble(lowWord(bits), highWord(bits)),
  },
};
