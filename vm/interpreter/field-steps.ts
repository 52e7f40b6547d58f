import { slotsOf } from '../classfile/descriptors.js';
import type { Instruction } from '../code/instruction.js';
import { observeFieldRead, observeFieldWrite, observeStore } from '../heap/observed-access.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Reference } from '../heap/values.js';
import { nullPointer } from '../java-error.js';
import type { Field } from '../loading/field.js';
import { narrow } from '../code/narrowing.js';
import type { Frame } from './frame.js';
import { isInitialized } from './object-steps.js';

export function getStatic(frame: Frame, instruction: Instruction): Instruction | null {
  const field = instruction.link as Field;
  if (!isInitialized(frame, field.owner) || (field.isVolatile && frame.isPreempted())) return null;
  if (frame.mode.orders) observeFieldRead(frame.thread, frame.place, field.owner.statics, field);
  frame.pushTyped(field.kind, field.value, field.high);
  return instruction.next;
}

export function putStatic(frame: Frame, instruction: Instruction): Instruction | null {
  const field = instruction.link as Field;
  if (!isInitialized(frame, field.owner) || (field.isVolatile && frame.isPreempted())) return null;
  frame.top -= slotsOf(field.kind);
  field.value = narrow(field.kind, frame.slots[frame.top]);
  if (field.kind === 'J') field.high = frame.slots[frame.top + 1] as number;
  if (frame.mode.orders) observeFieldWrite(frame.thread, frame.place, field.owner.statics, field);
  if (field.adopts)
    observeStore(field.owner.statics, field.value as Reference, frame.mode, frame.caller);
  return instruction.next;
}

export function getField(frame: Frame, instruction: Instruction): Instruction | null {
  const field = instruction.link as Field;
  if (frame.peek(0) === null) return frame.fail(nullPointer());
  if (field.isVolatile && frame.isPreempted()) return null;
  const object = frame.popReference() as HeapObject;
  if (frame.mode.orders) observeFieldRead(frame.thread, frame.place, object, field);
  frame.pushTyped(
    field.kind,
    object[field.key],
    field.kind === 'J' ? (object[field.highKey] as number) : 0,
  );
  return instruction.next;
}

export function putField(frame: Frame, instruction: Instruction): Instruction | null {
  const field = instruction.link as Field;
  const count = slotsOf(field.kind);
  const object = frame.peek(count);
  if (object === null) return frame.fail(nullPointer());
  if (field.isVolatile && frame.isPreempted()) return null;
  const value = frame.slots[frame.top - count];
  object[field.key] = narrow(field.kind, value);
  if (field.kind === 'J') object[field.highKey] = frame.slots[frame.top - 1];
  frame.top -= count + 1;
  if (frame.mode.orders) observeFieldWrite(frame.thread, frame.place, object, field);
  if (field.adopts) observeStore(object, value as Reference, frame.mode, frame.caller);
  return instruction.next;
}
