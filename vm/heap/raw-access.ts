/**
 * Reads and writes by base object and offset, as `Unsafe` addresses memory: a field, a static field
 * (whose base is its class's mirror), part of an array, or with no base an address in native memory.
 */
import type { Kind } from '../classfile/descriptors.js';
import { LONG_MATH } from '../code/long-math.js';
import { narrow } from '../code/narrowing.js';
import { Unsupported } from '../java-error.js';
import type { Field } from '../loading/field.js';
import type { JavaThread } from '../threads/java-thread.js';
import { classOf, type HeapObject } from './heap-object.js';
import { elementSize, bytesOf, JavaArray, type PrimitiveData } from './java-array.js';
import type { Reference, Value } from './values.js';
import type { FieldHolder } from '../../instrumentation/shadow/cells.js';

export const ARRAY_BASE = 16;
const FIELD_BASE = 16;
const FIELD_BITS = 3;
const FIELD_SIZE = 1 << FIELD_BITS;
/** Past the offset of any instance field, of which a class file holds fewer than 2^16. */
const STATIC_BASE = 1 << 24;

export function offsetOf(field: Field): number {
  return (field.isStatic ? STATIC_BASE : FIELD_BASE) + FIELD_SIZE * field.index;
}

/** Undefined if the offset is that of no field of the object. */
export function instanceFieldAt({ cls }: HeapObject, offset: number): Field | undefined {
  const { instanceFields } = cls;
  const index = (offset - FIELD_BASE) >> FIELD_BITS;
  const isField = offset % FIELD_SIZE === 0 && index >= 0 && index < instanceFields.length;
  return isField ? instanceFields[index] : undefined;
}

/** -1 unless the object is an array of references, and the offset is that of an element. */
export function referenceIndexAt(base: HeapObject, low: number, high: number): number {
  if (!(base instanceof JavaArray) || base.cls.elementKind !== 'L' || high !== 0) return -1;
  const index = ((low - ARRAY_BASE) / elementSize('L')) | 0;
  return low >= ARRAY_BASE && low % elementSize('L') === 0 && index < base.length ? index : -1;
}

export function fieldAt(base: HeapObject, offset: number): Field {
  const field =
    offset >= STATIC_BASE
      ? classOf(base).staticFields[(offset - STATIC_BASE) / FIELD_SIZE]
      : instanceFieldAt(base, offset);
  if (field === undefined)
    throw new Unsupported(
      `Unsafe was given offset ${offset}, which is no field of ${base.typeName()}`,
    );
  return field;
}

/** A handle initializes its class once, yet every thread that uses it is ordered after that. */
export function holderOf(thread: JavaThread, base: HeapObject, field: Field): FieldHolder {
  if (!field.isStatic) return base;
  thread.vm.initializer.admits(thread, field.owner);
  return field.owner.statics;
}

/** The element in which an offset lies. */
export function indexAt(array: JavaArray, low: number, high: number): number {
  const size = elementSize(array.cls.elementKind);
  const index =
    high === 0 && low >= ARRAY_BASE
      ? ((low - ARRAY_BASE) / size) | 0
      : Math.floor((high * 2 ** 32 + (low >>> 0) - ARRAY_BASE) / size);
  if (index < 0 || index >= array.length)
    throw new Unsupported(`Unsafe was given an offset outside a ${array.typeName()}`);
  return index | 0;
}

/** Gives a value's bits another type of the same size: the JDK swaps a float as an int, for one. */
function reinterpret(thread: JavaThread, value: Value, from: Kind, to: Kind): Value {
  if (from === to) return value;
  if (elementSize(from) !== elementSize(to) || from === 'L' || to === 'L') {
    throw new Unsupported(
      `Unsafe was asked to access a variable as another type (${from} as ${to})`,
    );
  }
  const bits = value as number;
  if (from === 'F') return LONG_MATH.floatToBits(bits);
  if (to === 'F') return LONG_MATH.bitsToFloat(bits);
  if (to === 'D') return LONG_MATH.bitsToDouble(bits, thread.high);
  if (from !== 'D') return narrow(to, bits);
  const low = LONG_MATH.doubleToBits(bits);
  thread.high = LONG_MATH.result.high;
  return low;
}

const INTEGER_OF: Readonly<Partial<Record<Kind, Kind>>> = { Z: 'B', C: 'S', F: 'I', D: 'J' };

function readBytes(thread: JavaThread, kind: Kind, bytes: Int8Array | Buffer, at: number): Value {
  const size = elementSize(kind);
  let low = 0;
  let high = 0;
  for (let index = size - 1; index >= 0; index--) {
    if (index >= 4) high = (high << 8) | (bytes[at + index] & 0xff);
    else low = (low << 8) | (bytes[at + index] & 0xff);
  }
  thread.high = high;
  const integer = INTEGER_OF[kind] ?? kind;
  return reinterpret(thread, narrow(integer, low), integer, kind);
}

function writeBytes(
  thread: JavaThread,
  kind: Kind,
  bytes: Int8Array | Buffer,
  at: number,
  value: Value,
): void {
  const low = reinterpret(thread, value, kind, INTEGER_OF[kind] ?? kind) as number;
  for (let index = 0; index < elementSize(kind); index++) {
    bytes[at + index] = (index < 4 ? low : thread.high) >> (8 * index);
  }
}

function isWholeElement(array: JavaArray, kind: Kind, offset: number): boolean {
  return array.cls.elementKind === kind && offset % elementSize(kind) === 0;
}

function byteView(array: JavaArray, kind: Kind): Int8Array | Buffer {
  if (kind === 'L' || array.cls.elementKind === 'L')
    throw new Unsupported('Unsafe was asked to mix references and numbers');
  return array.data instanceof Int8Array ? array.data : bytesOf(array as JavaArray<PrimitiveData>);
}

/** Leaves the high word of a long in `thread.high`. */
export function readRaw(
  thread: JavaThread,
  kind: Kind,
  base: Reference,
  low: number,
  high: number,
): Value {
  if (base === null)
    return readBytes(thread, kind, thread.vm.memory.block(low, high, elementSize(kind)), low >>> 0);
  if (base instanceof JavaArray) {
    const array = base as JavaArray;
    const index = indexAt(array, low, high);
    if (!isWholeElement(array, kind, low))
      return readBytes(thread, kind, byteView(array, kind), (low >>> 0) - ARRAY_BASE);
    if (kind !== 'J') return array.data[index];
    thread.high = array.data[2 * index + 1] as number;
    return array.data[2 * index];
  }
  const field = fieldAt(base, low);
  if (field.kind === 'J')
    thread.high = field.isStatic ? field.high : (base[field.highKey] as number);
  return reinterpret(thread, field.isStatic ? field.value : base[field.key], field.kind, kind);
}

/** Takes the high word of a long from `thread.high`. */
export function writeRaw(
  thread: JavaThread,
  kind: Kind,
  base: Reference,
  low: number,
  high: number,
  value: Value,
): void {
  if (kind === 'L' && base !== null) thread.vm.pipeline.escape?.stored(base, value as Reference);
  if (base === null) {
    writeBytes(
      thread,
      kind,
      thread.vm.memory.block(low, high, elementSize(kind)),
      low >>> 0,
      value,
    );
  } else if (base instanceof JavaArray) {
    const array = base as JavaArray;
    const index = indexAt(array, low, high);
    const data = array.data as Value[];
    if (!isWholeElement(array, kind, low))
      writeBytes(thread, kind, byteView(array, kind), (low >>> 0) - ARRAY_BASE, value);
    else if (kind === 'J') [data[2 * index], data[2 * index + 1]] = [value, thread.high];
    else data[index] = value;
  } else {
    const field = fieldAt(base, low);
    const stored = reinterpret(thread, value, kind, field.kind);
    if (field.isStatic) [field.value, field.high] = [stored, thread.high];
    else base[field.key] = stored;
    if (field.kind === 'J' && !field.isStatic) base[field.highKey] = thread.high;
  }
}
