/**
 * Which event the pipeline gets for an access that an instruction or a native makes at a place.
 * An access is observed before it takes effect, since `--on-race throw` may stop it.
 */
import type { Holder } from '../../instrumentation/events/holder.js';
import { checkedPlace } from '../../instrumentation/policy/lent-arrays.js';
import { Mode } from '../../instrumentation/events/mode.js';
import { adopt } from '../../instrumentation/policy/ownership.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { Field } from '../loading/field.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { HeapObject } from './heap-object.js';
import type { JavaArray, ObjectArray } from './java-array.js';
import type { Reference } from './values.js';
import type { FieldHolder } from '../../instrumentation/shadow/cells.js';

export function observeFieldRead(
  thread: JavaThread,
  place: Place,
  holder: FieldHolder,
  field: Field,
): void {
  if (field.isVolatile) thread.vm.sync.volatileRead(thread, holder, field.index, place.mode);
  else observePlainFieldRead(thread, place, holder, field);
}

/** A `VarHandle` can access a volatile field in plain mode too. */
export function observePlainFieldRead(
  thread: JavaThread,
  place: Place,
  holder: FieldHolder,
  field: Field,
): void {
  if (orderPlainRead(thread, place.mode, holder, field))
    thread.vm.pipeline.accessField(thread, holder, field.index, false, place);
}

/** These two send what needs no place, and return whether the access is to be checked. */
export function orderPlainRead(
  thread: JavaThread,
  mode: Mode,
  holder: FieldHolder,
  field: Field,
): boolean {
  const { pipeline } = thread.vm;
  if (!pipeline.enabled || !mode.orders) return false;
  const object = holder as HeapObject;
  if (field.mayLeak && pipeline.constructions.isEarlyReader(thread, object, field.owner))
    return mode.checks;
  if (field.frozen)
    pipeline.finalFields.read(thread, object.frozenAt, object[field.key] as Reference);
  else if (mode.fenced && !field.isFinal)
    pipeline.sync.volatileRead(thread, holder, field.index, mode);
  return mode.checks && field.checked;
}

export function orderPlainWrite(
  thread: JavaThread,
  mode: Mode,
  holder: FieldHolder,
  field: Field,
): boolean {
  const { pipeline } = thread.vm;
  if (!pipeline.enabled) return false;
  if (mode.fenced && !field.isFinal) pipeline.sync.volatileWrite(thread, holder, field.index, mode);
  return mode.checks && (field.checked || field.mayLeak);
}

export function observePlainFieldWrite(
  thread: JavaThread,
  place: Place,
  holder: FieldHolder,
  field: Field,
): void {
  if (orderPlainWrite(thread, place.mode, holder, field))
    thread.vm.pipeline.accessField(thread, holder, field.index, true, place);
}

export function observeElementRead(
  thread: JavaThread,
  place: Place,
  array: JavaArray,
  index: number,
): void {
  const { pipeline } = thread.vm;
  if (!pipeline.enabled) return;
  const at = checkedPlace(array, place);
  if (at !== null) pipeline.elements.access(thread, array, index, false, at);
  else if (place.mode.fenced) pipeline.sync.volatileRead(thread, array, index, place.mode);
}

export function observeElementWrite(
  thread: JavaThread,
  place: Place,
  array: JavaArray,
  index: number,
): void {
  const { pipeline } = thread.vm;
  if (!pipeline.enabled) return;
  const at = checkedPlace(array, place);
  if (at !== null) pipeline.elements.access(thread, array, index, true, at);
  else if (place.mode.fenced) pipeline.sync.volatileWrite(thread, array, index, place.mode);
}

/** Code in `mode`, called from `caller`, stores `value` in a field that adopts: see `ownership.ts`. */
export function observeStore(holder: Holder, value: Reference, mode: Mode, caller: Place): void {
  if (value !== null && mode === Mode.library) adopt(holder, value, caller);
}

/** The elements of an `Object[]` are a collection's payload, and no parts of it. */
export function observeElementStore(
  array: ObjectArray,
  value: Reference,
  mode: Mode,
  caller: Place,
): void {
  if (mode === Mode.library && array.cls.component?.superclass !== null)
    observeStore(array, value, mode, caller);
}
