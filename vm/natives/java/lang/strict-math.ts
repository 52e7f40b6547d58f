/**
 * `StrictMath` must give the results of fdlibm 5.3. V8's `Math` is a port of a later fdlibm, and
 * the functions here cover the inputs on which the two differ.
 */
import { type NativeClass, WordNative } from '../../native.js';

const SAME_IN_V8 = [
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'log',
  'log10',
  'sinh',
  'expm1',
  'log1p',
] as const;

/** fdlibm's `exp(1)` is one unit above `Math.E`, which V8 returns as a special case. */
const EXP_OF_ONE = Math.E + 2 * Number.EPSILON;
/** What `Math.PI` lacks of pi. */
const PI_TAIL = 1.2246467991473532e-16;
/** When y is this many binary orders above x, fdlibm does not divide them. */
const STEEP_ORDERS = 60;
const EXPONENT_SHIFT = 20;

function cosh(x: number): number {
  return Math.abs(x) === 1 ? 0.5 * EXP_OF_ONE + 0.5 / EXP_OF_ONE : Math.cosh(x);
}

/** V8 returns x itself below 2^-28, and fdlibm only below 2^-55. */
function tanh(x: number): number {
  const size = Math.abs(x);
  if (!(size >= 2 ** -55 && size < 2 ** -28)) return Math.tanh(x);
  const t = Math.expm1(-2 * size);
  return Math.sign(x) * (-t / (t + 2));
}

function highWordOfSize(value: number): number {
  const bits = new DataView(new ArrayBuffer(Float64Array.BYTES_PER_ELEMENT));
  bits.setFloat64(0, Math.abs(value));
  return bits.getInt32(0);
}

/** For a very steep angle V8 ignores the sign of x, and fdlibm reflects the angle about pi/2. */
function atan2(y: number, x: number): number {
  const angle = Math.atan2(y, x);
  if (!(x < 0 && Math.abs(angle) === Math.PI / 2 && Number.isFinite(y))) return angle;
  if ((highWordOfSize(y) - highWordOfSize(x)) >> EXPONENT_SHIFT <= STEEP_ORDERS) return angle;
  return Math.sign(y) * (Math.PI - (Math.PI / 2 + 0.5 * PI_TAIL - PI_TAIL));
}

/** IEEE 754's remainder, whose quotient is rounded to the nearest, and to even. Each step is exact. */
function remainder(x: number, y: number): number {
  const divisor = Math.abs(y);
  let rest = Math.abs(x) % (2 * divisor);
  if (2 * rest > divisor) {
    rest -= divisor;
    if (2 * rest >= divisor) rest -= divisor;
  }
  return x < 0 || Object.is(x, -0) ? -rest : rest;
}

function unary(compute: (x: number) => number): WordNative {
  return new WordNative((_thread, _place, x: number) => compute(x));
}

/** From JDK 21 on these have Java bodies, which give the same bits far more slowly. */
export const strictMath: NativeClass = {
  className: 'java/lang/StrictMath',
  methods: {
    ...Object.fromEntries(SAME_IN_V8.map((name) => [`${name}(D)D`, unary(Math[name])])),
    // Hot enough to have a function of its own, which V8 can inline.
    'sqrt(D)D': new WordNative((_thread, _place, x: number) => Math.sqrt(x)),
    'cosh(D)D': unary(cosh),
    'tanh(D)D': unary(tanh),
    'atan2(DD)D': new WordNative((_thread, _place, y: number, x: number) => atan2(y, x)),
    'IEEEremainder(DD)D': new WordNative((_thread, _place, x: number, y: number) =>
      remainder(x, y),
    ),
  },
};
