/** Reads from a suspended thread which operation it is about to perform. */
import type { Place } from '../../instrumentation/events/place.js';
import { slotsOf } from '../classfile/descriptors.js';
import { Op } from '../code/forms.js';
import type { HeapObject } from '../heap/heap-object.js';
import { JavaArray } from '../heap/java-array.js';
import { fieldAt, holderOf, indexAt } from '../heap/raw-access.js';
import type { Reference } from '../heap/values.js';
import type { Frame } from '../interpreter/frame.js';
import { SuspendedFrame } from '../interpreter/interpreter.js';
import type { Field } from '../loading/field.js';
import type { JavaThread } from '../threads/java-thread.js';
import { PostponedCall } from '../threads/postponed-call.js';
import { type Operation, Whole } from './strategy.js';

export function lockOperation(place: Place, lock: Reference): Operation {
  return { kind: 'lock', place, holder: lock, index: Whole.monitor };
}

function fieldOperation(frame: Frame, writes: boolean): Operation {
  const field = frame.instruction.link as Field;
  const depth = writes ? slotsOf(field.kind) : 0;
  return {
    kind: writes ? 'write' : 'read',
    place: frame.place,
    holder: field.isStatic ? field.owner.statics : frame.peek(depth),
    index: field.index,
    isPlain: !field.isVolatile,
  };
}

function elementOperation(frame: Frame, writes: boolean): Operation {
  const depth = writes ? slotsOf(frame.instruction.form.kind) : 0;
  return {
    kind: writes ? 'write' : 'read',
    place: frame.place,
    holder: frame.peek(depth + 1),
    index: frame.slots[frame.top - 1 - depth] as number,
    isPlain: true,
  };
}

function instructionOperation(frame: Frame): Operation | undefined {
  const { op } = frame.instruction.form;
  switch (op) {
    case Op.Enter:
      return lockOperation(frame.place, frame.slots[frame.code.selfSlot] as HeapObject);
    case Op.MonitorEnter:
      return lockOperation(frame.place, frame.peek(0));
    case Op.GetField:
    case Op.GetStatic:
    case Op.PutField:
    case Op.PutStatic:
      return fieldOperation(frame, op === Op.PutField || op === Op.PutStatic);
    case Op.ArrayLoad:
    case Op.ArrayStore:
      return elementOperation(frame, op === Op.ArrayStore);
    default:
      return undefined;
  }
}

/** The words are those of an `Unsafe` accessor. All native memory counts as one variable. */
function atomicOperation(thread: JavaThread, { place, words, writes }: PostponedCall): Operation {
  const [, base, low, high] = words as [unknown, Reference, number, number];
  const kind = writes ? 'write' : 'read';
  if (base === null) return { kind, place, holder: null, index: 0 };
  if (base instanceof JavaArray)
    return { kind, place, holder: base, index: indexAt(base as JavaArray, low, high) };
  const field = fieldAt(base, low);
  return { kind, place, holder: holderOf(thread, base, field), index: field.index };
}

/**
 * For a thread that stopped at a synchronization, or waits for a monitor. Undefined unless it will
 * count that synchronization again when it goes on.
 */
export function retriedOperation(thread: JavaThread): Operation | undefined {
  const top = thread.suspended.at(-1);
  if (top instanceof SuspendedFrame) return instructionOperation(top.frame);
  return top instanceof PostponedCall ? atomicOperation(thread, top) : undefined;
}
