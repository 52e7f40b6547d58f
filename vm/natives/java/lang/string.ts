/** The natives of the value classes. */
import { LONG_MATH } from '../../../code/long-math.js';
import type { HeapObject } from '../../../heap/heap-object.js';
import { textOf } from '../../../heap/strings.js';
import { highWord, lowWord, toBigInt } from '../../../heap/values.js';
import type { NativeClass } from '../../native.js';

export const string: NativeClass = {
  className: 'java/lang/String',
  methods: { intern: ({ vm }, self: HeapObject) => vm.strings.intern(textOf(self), self) },
};

export const stringUtf16: NativeClass = {
  className: 'java/lang/StringUTF16',
  methods: { isBigEndian: () => false },
};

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
