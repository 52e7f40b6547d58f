import { seenBit } from '../../instrumentation/shadow/repeats.js';
import { slotsOf } from '../classfile/descriptors.js';
import type { Instruction } from '../code/instruction.js';
import { observeStore, orderPlainRead, orderPlainWrite } from '../heap/observed-access.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Reference, Value } from '../heap/values.js';
import { nullPointer } from '../java-error.js';
import type { Field } from '../loading/field.js';
import { narrow } from '../code/narrowing.js';
import type { Frame } from './frame.js';
import { isInitialized } from './object-steps.js';
import type { FieldHolder } from '../../instrumentation/shadow/cells.js';

/** Finding the place costs more than most checks, so a repeat is dropped first. */
function check(
  frame: Frame,
  holder: FieldHolder,
  { index, position }: Field,
  isWrite: boolean,
): void {
  const { thread } = frame;
  const { pipeline } = thread.vm;
  const bit = seenBit(position, isWrite);
  if (bit === 0 || !pipeline.hasSeen(thread, holder, bit))
    pipeline.accessField(thread, holder, index, isWrite, frame.place);
}

function observeRead(frame: Frame, holder: FieldHolder, field: Field): void {
  const { thread, mode } = frame;
  if (field.isVolatile) thread.vm.sync.volatileRead(thread, holder, field.index, mode);
  else if (orderPlainRead(thread, mode, holder, field)) check(frame, holder, field, false);
}

function observeWrite(frame: Frame, holder: FieldHolder, field: Field): void {
  const { thread, mode } = frame;
  if (field.isVolatile) thread.vm.sync.volatileWrite(thread, holder, field.index, mode);
  else if (orderPlainWrite(thread, mode, holder, field)) check(frame, holder, field, true);
}

function beforeRead(frame: Frame, holder: FieldHolder, field: Field): void {
  if (frame.observesAccess()) observeRead(frame, holder, field);
  if (frame.code.callsFence) frame.thread.vm.sync.opaqueRead(frame.thread, holder, field.index);
}

function beforeWrite(frame: Frame, holder: FieldHolder, field: Field, value: Value): void {
  if (frame.observesAccess()) observeWrite(frame, holder, field);
  if (frame.code.callsFence) frame.thread.vm.sync.opaqueWrite(frame.thread, holder, field.index);
  if (field.kind === 'L') frame.thread.vm.pipeline.escape?.stored(holder, value as Reference);
  if (field.adopts) observeStore(holder, value as Reference, frame.mode, frame.caller);
}

export function getStatic(frame: Frame, instruction: Instruction): Instruction | null {
  const field = instruction.link as Field;
  if (!isInitialized(frame, field.owner) || (field.isVolatile && frame.isPreempted())) return null;
  beforeRead(frame, field.owner.statics, field);
  frame.pushTyped(field.kind, field.value, field.high);
  return instruction.next;
}

export function putStatic(frame: Frame, instruction: Instruction): Instruction | null {
  const field = instruction.link as Field;
  if (!isInitialized(frame, field.owner) || (field.isVolatile && frame.isPreempted())) return null;
  frame.top -= slotsOf(field.kind);
  beforeWrite(frame, field.owner.statics, field, frame.slots[frame.top]);
  field.value = narrow(field.kind, frame.slots[frame.top]);
  if (field.kind === 'J') field.high = frame.slots[frame.top + 1] as number;
  return instruction.next;
}

export function getField(frame: Frame, instruction: Instruction): Instruction | null {
  const field = instruction.link as Field;
  if (frame.peek(0) === null) return frame.fail(nullPointer());
  if (field.isVolatile && frame.isPreempted()) return null;
  const object = frame.popReference() as HeapObject;
  beforeRead(frame, object, field);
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
  beforeWrite(frame, object, field, value);
  object[field.key] = narrow(field.kind, value);
  if (field.kind === 'J') object[field.highKey] = frame.slots[frame.top - 1];
  frame.top -= count + 1;
  return instruction.next;
}
