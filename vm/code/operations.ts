/**
 * The meaning of each arithmetic instruction and comparison, stated once, as JavaScript expressions
 * from which both tiers make their code. The operands are `a` and `b`; `A` and `B` are their high
 * words if they are longs, and `low` is the low word of the result.
 */
import type { Kind } from '../classfile/descriptors.js';

export interface Operation {
  readonly operands: readonly Kind[];
  readonly result: Kind;
  readonly low: string;
  /** For a long result. */
  readonly high?: string;
  /** When it throws `ArithmeticException`. */
  readonly failsIf?: string;
}

/** `shape` is the operands' kinds and then the result's. */
function op(shape: string, low: string, high?: string, failsIf?: string): Operation {
  const kinds = [...shape] as Kind[];
  return { operands: kinds.slice(0, -1), result: kinds[kinds.length - 1], low, high, failsIf };
}

const RESULT_HIGH = 'result.high';
const LONG_ZERO = '(b | B) === 0';

function floatingPoint(
  prefix: string,
  kind: Kind,
  round: (exact: string) => string,
): Record<string, Operation> {
  const binary = (operator: string): Operation => op(kind.repeat(3), round(`a ${operator} b`));
  return {
    [`${prefix}add`]: binary('+'),
    [`${prefix}sub`]: binary('-'),
    [`${prefix}mul`]: binary('*'),
    [`${prefix}div`]: binary('/'),
    [`${prefix}rem`]: binary('%'),
    [`${prefix}neg`]: op(kind + kind, '-a'),
    [`${prefix}cmpl`]: op(`${kind}${kind}I`, 'a > b ? 1 : a === b ? 0 : -1'),
    [`${prefix}cmpg`]: op(`${kind}${kind}I`, 'a < b ? -1 : a === b ? 0 : 1'),
    [`${prefix}2i`]: op(`${kind}I`, 'doubleToInt(a)'),
    [`${prefix}2l`]: op(`${kind}J`, 'doubleToLong(a)', RESULT_HIGH),
  };
}

export const OPERATIONS: Readonly<Record<string, Operation>> = {
  iadd: op('III', '(a + b) | 0'),
  isub: op('III', '(a - b) | 0'),
  imul: op('III', 'Math.imul(a, b)'),
  idiv: op('III', '(a / b) | 0', undefined, 'b === 0'),
  irem: op('III', '(a % b) | 0', undefined, 'b === 0'),
  ineg: op('II', '(0 - a) | 0'),
  ishl: op('III', 'a << b'),
  ishr: op('III', 'a >> b'),
  iushr: op('III', '(a >>> b) | 0'),
  iand: op('III', 'a & b'),
  ior: op('III', 'a | b'),
  ixor: op('III', 'a ^ b'),

  // The carry and the borrow are the top bits of a full adder's and a full subtractor's.
  ladd: op('JJJ', '(a + b) | 0', '(A + B + (((a & b) | ((a | b) & ~low)) >>> 31)) | 0'),
  lsub: op('JJJ', '(a - b) | 0', '(A - B - (((~a & b) | (~(a ^ b) & low)) >>> 31)) | 0'),
  lmul: op(
    'JJJ',
    'Math.imul(a, b)',
    '(carryOfProduct(a, b) + Math.imul(a, B) + Math.imul(A, b)) | 0',
  ),
  ldiv: op('JJJ', 'divide(a, A, b, B)', RESULT_HIGH, LONG_ZERO),
  lrem: op('JJJ', 'remainder(a, A, b, B)', RESULT_HIGH, LONG_ZERO),
  lneg: op('JJ', '(0 - a) | 0', 'a === 0 ? (0 - A) | 0 : ~A'),
  // JavaScript shifts modulo 32, so a shift by 1 and by `~b` is one by `32 - b` that is right for 0.
  lshl: op('JIJ', 'b & 32 ? 0 : a << b', 'b & 32 ? a << b : (A << b) | (a >>> 1 >>> ~b)'),
  lshr: op('JIJ', 'b & 32 ? A >> b : (a >>> b) | (A << 1 << ~b)', 'b & 32 ? A >> 31 : A >> b'),
  lushr: op(
    'JIJ',
    'b & 32 ? (A >>> b) | 0 : (a >>> b) | (A << 1 << ~b)',
    'b & 32 ? 0 : (A >>> b) | 0',
  ),
  land: op('JJJ', 'a & b', 'A & B'),
  lor: op('JJJ', 'a | b', 'A | B'),
  lxor: op('JJJ', 'a ^ b', 'A ^ B'),
  lcmp: op('JJI', 'A !== B ? (A < B ? -1 : 1) : a === b ? 0 : a >>> 0 < b >>> 0 ? -1 : 1'),

  ...floatingPoint('f', 'F', (exact) => `Math.fround(${exact})`),
  ...floatingPoint('d', 'D', (exact) => exact),

  i2l: op('IJ', 'a', 'a >> 31'),
  i2f: op('IF', 'Math.fround(a)'),
  i2d: op('ID', 'a'),
  i2b: op('II', '(a << 24) >> 24'),
  i2c: op('II', 'a & 0xffff'),
  i2s: op('II', '(a << 16) >> 16'),
  l2i: op('JI', 'a'),
  l2f: op('JF', 'longToFloat(a, A)'),
  l2d: op('JD', 'A * 4294967296 + (a >>> 0)'),
  f2d: op('FD', 'a'),
  d2f: op('DF', 'Math.fround(a)'),
};

/** JDK methods whose direct calls are linked as operations. */
export const METHOD_OPERATIONS: Readonly<Record<string, Operation>> = {
  'java/lang/Object.<init>()V': op('LV', 'null'),
  'java/lang/Math.sqrt(D)D': op('DD', 'Math.sqrt(a)'),
  'java/lang/StrictMath.sqrt(D)D': op('DD', 'Math.sqrt(a)'),
  'java/lang/StrictMath.log(D)D': op('DD', 'Math.log(a)'),
  // V8 has fdlibm's function too, but for a special case that returns `Math.E`.
  'java/lang/StrictMath.exp(D)D': op('DD', 'a === 1 ? 2.7182818284590455 : Math.exp(a)'),
  'java/lang/Math.abs(D)D': op('DD', 'Math.abs(a)'),
  'java/lang/Math.floor(D)D': op('DD', 'Math.floor(a)'),
  'java/lang/Math.ceil(D)D': op('DD', 'Math.ceil(a)'),
  'java/lang/Math.min(II)I': op('III', 'a < b ? a : b'),
  'java/lang/Math.abs(I)I': op('II', 'a < 0 ? (0 - a) | 0 : a'),
  'java/lang/Math.max(II)I': op('III', 'a > b ? a : b'),
  'java/lang/Integer.numberOfLeadingZeros(I)I': op('II', 'Math.clz32(a)'),
  'java/lang/Double.doubleToRawLongBits(D)J': op('DJ', 'doubleToBits(a)', RESULT_HIGH),
  'java/lang/Double.longBitsToDouble(J)D': op('JD', 'bitsToDouble(a, A)'),
  'java/lang/Float.floatToRawIntBits(F)I': op('FI', 'floatToBits(a)'),
  'java/lang/Float.intBitsToFloat(I)F': op('IF', 'bitsToFloat(a)'),
};

function comparisons(): Record<string, Operation> {
  const operators = { eq: '===', ne: '!==', lt: '<', ge: '>=', gt: '>', le: '<=' };
  return Object.fromEntries(
    Object.entries(operators).flatMap(([suffix, operator]) => [
      [`if${suffix}`, op('IZ', `a ${operator} 0`)],
      [`if_icmp${suffix}`, op('IIZ', `a ${operator} b`)],
    ]),
  );
}

/** When each conditional branch is taken. */
export const CONDITIONS: Readonly<Record<string, Operation>> = {
  ...comparisons(),
  if_acmpeq: op('LLZ', 'a === b'),
  if_acmpne: op('LLZ', 'a !== b'),
  ifnull: op('LZ', 'a === null'),
  ifnonnull: op('LZ', 'a !== null'),
};

/** For each comparison, when its result is below zero, zero, and above zero. */
const SIGNS = new Map<Operation, readonly [below: string, zero: string, above: string]>([
  [OPERATIONS.fcmpl, ['!(a >= b)', 'a === b', 'a > b']],
  [OPERATIONS.dcmpl, ['!(a >= b)', 'a === b', 'a > b']],
  [OPERATIONS.fcmpg, ['a < b', 'a === b', '!(a <= b)']],
  [OPERATIONS.dcmpg, ['a < b', 'a === b', '!(a <= b)']],
  [
    OPERATIONS.lcmp,
    [
      'A < B || (A === B && a >>> 0 < b >>> 0)',
      'a === b && A === B',
      'A > B || (A === B && a >>> 0 > b >>> 0)',
    ],
  ],
]);
const { iflt, ifeq, ifgt, ifge, ifne, ifle } = CONDITIONS;
/** The tests of those three signs, and then their opposites. */
const SIGN_TESTS = [iflt, ifeq, ifgt, ifge, ifne, ifle];

/** A comparison and the test of its result as one condition, if the two are such a pair. */
export function fusedCondition(comparison: Operation, test: Operation): Operation | undefined {
  const signs = SIGNS.get(comparison);
  const position = SIGN_TESTS.indexOf(test);
  if (signs === undefined || position < 0) return undefined;
  const low = position < signs.length ? signs[position] : `!(${signs[position - signs.length]})`;
  return { operands: comparison.operands, result: 'Z', low };
}

/** Narrows an int on its way into a field, an array or a caller (JVMS 6.5 `putfield`, `ireturn`). */
export const NARROWING: Readonly<Partial<Record<Kind, string>>> = {
  Z: 'a & 1',
  B: OPERATIONS.i2b.low,
  C: OPERATIONS.i2c.low,
  S: OPERATIONS.i2s.low,
};

/** How many slots each stack instruction pops, and which of them it pushes, counted from the lowest. */
export interface Shuffle {
  readonly pops: number;
  readonly pushes: readonly number[];
}

export const SHUFFLES: Readonly<Record<string, Shuffle>> = {
  nop: { pops: 0, pushes: [] },
  pop: { pops: 1, pushes: [] },
  pop2: { pops: 2, pushes: [] },
  dup: { pops: 1, pushes: [0, 0] },
  dup_x1: { pops: 2, pushes: [1, 0, 1] },
  dup_x2: { pops: 3, pushes: [2, 0, 1, 2] },
  dup2: { pops: 2, pushes: [0, 1, 0, 1] },
  dup2_x1: { pops: 3, pushes: [1, 2, 0, 1, 2] },
  dup2_x2: { pops: 4, pushes: [2, 3, 0, 1, 2, 3] },
  swap: { pops: 2, pushes: [1, 0] },
};

export type Operands = Partial<Record<'a' | 'A' | 'b' | 'B' | 'low', string>>;

/** Writes an expression with the given JavaScript for its operands. */
export function substitute(expression: string, operands: Operands): string {
  return expression.replace(
    /\b([aAbB]|low)\b/g,
    (name) => operands[name as keyof Operands] as string,
  );
}
