import { hasSeenElement } from '../../instrumentation/shadow/cells.js';
import { Op } from '../code/forms.js';
import type { Instruction } from '../code/instruction.js';
import type { JavaArray, ObjectArray } from '../heap/java-array.js';
import {
  observeElementRead,
  observeElementStore,
  observeElementWrite,
} from '../heap/observed-access.js';
import type { Reference, Value } from '../heap/values.js';
import { JavaError, nullPointer } from '../java-error.js';
import type { JavaClass } from '../loading/java-class.js';
import { narrow } from '../code/narrowing.js';
import type { Frame } from './frame.js';

export function newArray(frame: Frame, instruction: Instruction): Instruction | null {
  const { heap } = frame.thread.vm;
  const cls = instruction.link as JavaClass;
  try {
    if (instruction.form.op === Op.NewMultiArray) {
      const lengths = frame.slots.slice(frame.top - instruction.extra, frame.top) as number[];
      frame.top -= instruction.extra;
      heap.requireRoom(cls, lengths, frame.place);
      frame.push(heap.newMultiArray(cls, lengths, frame.place));
    } else {
      const length = frame.popInt();
      if (heap.isOverfull) heap.requireRoom(cls, [length], frame.place);
      frame.push(heap.newArray(cls, length, frame.place));
    }
  } catch (error) {
    return frame.fail(error);
  }
  return instruction.next;
}

export function arrayLength(frame: Frame, instruction: Instruction): Instruction | null {
  const array = frame.popReference<JavaArray>();
  if (array === null) return frame.fail(nullPointer());
  frame.push(array.length);
  return instruction.next;
}

function badAccess(array: JavaArray | null, index: number): JavaError {
  if (array === null) return nullPointer();
  const message = `Index ${index} out of bounds for length ${array.length}`;
  return new JavaError('java/lang/ArrayIndexOutOfBoundsException', message);
}

/** A quick test, which spares most accesses the cost of finding their place. */
function isObserved(frame: Frame, array: JavaArray, index: number, isWrite: boolean): boolean {
  const { mode, thread } = frame;
  if (!frame.observesAccess()) return false;
  if (!mode.checks) return mode.fenced || array.header !== null;
  const { inlineRepeats, elements } = thread.vm.pipeline;
  if (inlineRepeats === undefined) return true;
  return !hasSeenElement(thread, array, index, isWrite) && !elements.isExempt(thread, array);
}

export function arrayLoad(frame: Frame, instruction: Instruction): Instruction | null {
  const index = frame.popInt();
  const array = frame.popReference<JavaArray>();
  if (array === null || index < 0 || index >= array.length)
    return frame.fail(badAccess(array, index));
  if (isObserved(frame, array, index, false))
    observeElementRead(frame.thread, frame.place, array, index);
  const { kind } = instruction.form;
  if (kind === 'J')
    frame.pushTyped(kind, array.data[2 * index], array.data[2 * index + 1] as number);
  else frame.pushTyped(kind, array.data[index], 0);
  return instruction.next;
}

export function arrayStore(frame: Frame, instruction: Instruction): Instruction | null {
  const { kind, slots: count } = instruction.form;
  frame.top -= count;
  const value = frame.slots[frame.top];
  const high = kind === 'J' ? frame.slots[frame.top + 1] : 0;
  const index = frame.popInt();
  const array = frame.popReference<JavaArray>();
  if (array === null || index < 0 || index >= array.length)
    return frame.fail(badAccess(array, index));
  const data = array.data as Value[];
  if (kind === 'L') {
    const element = value as Reference;
    if (element !== null && !element.cls.isSubtypeOf(array.cls.component as JavaClass)) {
      return frame.fail(new JavaError('java/lang/ArrayStoreException', element.cls.binaryName()));
    }
    observeElementStore(array as ObjectArray, element, frame.mode, frame.caller);
    frame.thread.vm.pipeline.escape?.stored(array, element);
  }
  if (isObserved(frame, array, index, true))
    observeElementWrite(frame.thread, frame.place, array, index);
  if (kind === 'J') data[2 * index + 1] = high;
  data[kind === 'J' ? 2 * index : index] =
    kind === 'B' ? narrow(array.cls.elementKind, value) : value;
  return instruction.next;
}
