/**
 * Ordered accesses to a field or an element, for the intrinsics of `Unsafe` and `VarHandle`. They
 * send the events that `unsafe-access.ts` does. Of a long, they access the low word.
 */
import { type Mode, Role } from '../../instrumentation/events/mode.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { ObjectArray } from '../heap/java-array.js';
import type { Reference, Value } from '../heap/values.js';
import type { Field } from '../loading/field.js';
import type { JavaThread } from '../threads/java-thread.js';

/** Counts a synchronization, unless it would end the slice. The method must then make the switch. */
export function maySynchronize(thread: JavaThread, mode: Mode): boolean {
  if (!mode.orders) return true;
  if (thread.synchronizations <= 0) return false;
  thread.synchronizations--;
  return true;
}

export function acquire(thread: JavaThread, mode: Mode, holder: HeapObject, index: number): void {
  thread.vm.sync.volatileRead(thread, holder, index, mode.callees[Role.Transparent]);
}

export function release(thread: JavaThread, mode: Mode, holder: HeapObject, index: number): void {
  thread.vm.sync.volatileWrite(thread, holder, index, mode.callees[Role.Transparent]);
}

export function loadField(thread: JavaThread, mode: Mode, object: HeapObject, field: Field): Value {
  acquire(thread, mode, object, field.index);
  return object[field.key];
}

export function storeField(
  thread: JavaThread,
  mode: Mode,
  object: HeapObject,
  field: Field,
  value: Value,
): null {
  release(thread, mode, object, field.index);
  if (field.isReference) thread.vm.pipeline.escape?.stored(object, value as Reference);
  object[field.key] = value;
  return null;
}

export function compareAndSetField(
  thread: JavaThread,
  mode: Mode,
  object: HeapObject,
  field: Field,
  expected: Value,
  value: Value,
): number {
  if (loadField(thread, mode, object, field) !== expected) return 0;
  storeField(thread, mode, object, field, value);
  return 1;
}

export function loadElement(
  thread: JavaThread,
  mode: Mode,
  array: ObjectArray,
  index: number,
): Reference {
  acquire(thread, mode, array, index);
  return array.data[index];
}

export function storeElement(
  thread: JavaThread,
  mode: Mode,
  array: ObjectArray,
  index: number,
  value: Reference,
): null {
  release(thread, mode, array, index);
  thread.vm.pipeline.escape?.stored(array, value);
  array.data[index] = value;
  return null;
}

export function compareAndSetElement(
  thread: JavaThread,
  mode: Mode,
  array: ObjectArray,
  index: number,
  expected: Reference,
  value: Reference,
): number {
  if (loadElement(thread, mode, array, index) !== expected) return 0;
  storeElement(thread, mode, array, index, value);
  return 1;
}
