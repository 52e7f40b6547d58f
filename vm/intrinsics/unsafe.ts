/** The atomic accesses on which locks, atomic variables and `ConcurrentHashMap` stand. */
import type { Mode } from '../../instrumentation/events/mode.js';
import type { Kind } from '../classfile/descriptors.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { ObjectArray } from '../heap/java-array.js';
import { instanceFieldAt, referenceIndexAt } from '../heap/raw-access.js';
import type { Reference, Value } from '../heap/values.js';
import type { Field } from '../loading/field.js';
import type { Intrinsic } from '../loading/method.js';
import type { JavaThread } from '../threads/java-thread.js';
import * as atomics from './atomics.js';
import type { IntrinsicTable } from './table.js';

const ADDRESS = 'Ljava/lang/Object;J';
const OBJECT = 'Ljava/lang/Object;';

/** The field at an offset, if it has this kind and the thread may go on to access it. */
function fieldFor(
  thread: JavaThread,
  mode: Mode,
  base: Reference,
  offset: number,
  kind: Kind,
): Field | null {
  const field = base === null ? undefined : instanceFieldAt(base, offset);
  return field?.kind === kind && atomics.maySynchronize(thread, mode) ? field : null;
}

/** The same for an element of an array of references. -1 stands for none. */
function indexFor(
  thread: JavaThread,
  mode: Mode,
  base: Reference,
  low: number,
  high: number,
): number {
  const index = base === null ? -1 : referenceIndexAt(base, low, high);
  return index >= 0 && atomics.maySynchronize(thread, mode) ? index : -1;
}

const getReference: Intrinsic = (thread, mode, _self, base: ObjectArray, low, high) => {
  const index = indexFor(thread, mode, base, low, high);
  return index < 0 ? undefined : atomics.loadElement(thread, mode, base, index);
};

const putReference: Intrinsic = (thread, mode, _self, base: ObjectArray, low, high, value) => {
  const index = indexFor(thread, mode, base, low, high);
  return index < 0 ? undefined : atomics.storeElement(thread, mode, base, index, value);
};

const compareAndSetReference: Intrinsic = (thread, mode, _self, base, low, high, old, value) => {
  const index = indexFor(thread, mode, base, low, high);
  if (index >= 0) return atomics.compareAndSetElement(thread, mode, base, index, old, value);
  const field = fieldFor(thread, mode, base, low, 'L');
  return field ? atomics.compareAndSetField(thread, mode, base, field, old, value) : undefined;
};

const compareAndSetInt: Intrinsic = (thread, mode, _self, base, low, _high, old, value) => {
  const field = fieldFor(thread, mode, base, low, 'I');
  return field ? atomics.compareAndSetField(thread, mode, base, field, old, value) : undefined;
};

const getAndAddInt: Intrinsic = (thread, mode, _self, base, low, _high, delta: number) => {
  const field = fieldFor(thread, mode, base, low, 'I');
  if (field === null) return undefined;
  const old = atomics.loadField(thread, mode, base, field) as number;
  atomics.storeField(thread, mode, base, field, (old + delta) | 0);
  return old;
};

function storeLong(
  thread: JavaThread,
  mode: Mode,
  base: HeapObject,
  field: Field,
  low: Value,
  high: Value,
): void {
  atomics.storeField(thread, mode, base, field, low);
  base[field.highKey] = high;
}

const compareAndSetLong: Intrinsic = (
  thread,
  mode,
  _self,
  base: HeapObject,
  low,
  _,
  a,
  A,
  b,
  B,
) => {
  const field = fieldFor(thread, mode, base, low, 'J');
  if (field === null) return undefined;
  if (atomics.loadField(thread, mode, base, field) !== a || base[field.highKey] !== A) return 0;
  storeLong(thread, mode, base, field, b, B);
  return 1;
};

const getAndAddLong: Intrinsic = (thread, mode, _self, base: HeapObject, low, _, a, A) => {
  const field = fieldFor(thread, mode, base, low, 'J');
  if (field === null) return undefined;
  const old = atomics.loadField(thread, mode, base, field) as number;
  const oldHigh = base[field.highKey] as number;
  const sum = (old + a) | 0;
  storeLong(thread, mode, base, field, sum, (oldHigh + A + (sum >>> 0 < old >>> 0 ? 1 : 0)) | 0);
  thread.high = oldHigh;
  return old;
};

export const UNSAFE_INTRINSICS: IntrinsicTable = {
  'jdk/internal/misc/Unsafe': () => ({
    [`getReferenceAcquire(${ADDRESS})${OBJECT}`]: getReference,
    [`putReferenceRelease(${ADDRESS}${OBJECT})V`]: putReference,
    [`compareAndSetReference(${ADDRESS}${OBJECT}${OBJECT})Z`]: compareAndSetReference,
    [`compareAndSetInt(${ADDRESS}II)Z`]: compareAndSetInt,
    [`compareAndSetLong(${ADDRESS}JJ)Z`]: compareAndSetLong,
    [`getAndAddInt(${ADDRESS}I)I`]: getAndAddInt,
    [`getAndAddLong(${ADDRESS}J)J`]: getAndAddLong,
  }),
};
