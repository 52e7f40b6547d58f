/** Creating objects, testing their types, and their monitors. */
import type { Instruction } from '../code/instruction.js';
import type { HeapObject } from '../heap/heap-object.js';
import { nullPointer } from '../java-error.js';
import { castFailure } from '../linking/cast-failure.js';
import { ClassState, type JavaClass } from '../loading/java-class.js';
import { runTask } from '../task.js';
import { notOwner } from '../threads/monitors.js';
import type { Frame } from './frame.js';

/** If not, this starts the initialization, and the step must return null to be run again. */
export function isInitialized(frame: Frame, cls: JavaClass): boolean {
  if (cls.state === ClassState.Initialized && cls.jdk) return true;
  const { initializer } = frame.thread.vm;
  if (initializer.admits(frame.thread, cls)) return true;
  const { env } = frame;
  runTask(env, initializer.initialize(env, cls));
  return false;
}

export function newObject(frame: Frame, instruction: Instruction): Instruction | null {
  const cls = instruction.link as JavaClass;
  if (!isInitialized(frame, cls)) return null;
  const { place } = frame;
  const { heap } = frame.thread.vm;
  heap.requireRoomForObject(place);
  frame.push(heap.newObject(cls, place));
  return instruction.next;
}

export function checkCast(frame: Frame, instruction: Instruction): Instruction | null {
  const object = frame.peek(0);
  const cls = instruction.link as JavaClass;
  if (object === null || object.cls.isSubtypeOf(cls)) return instruction.next;
  return frame.fail(castFailure(object.cls, cls));
}

export function instanceOf(frame: Frame, instruction: Instruction): Instruction {
  const object = frame.popReference();
  frame.push(object !== null && object.cls.isSubtypeOf(instruction.link as JavaClass) ? 1 : 0);
  return instruction.next;
}

/** If it fails, the thread is suspended, and the step must return null to be run again. */
export function acquireMonitor(frame: Frame, lock: HeapObject): boolean {
  const { thread } = frame;
  if (frame.isPreempted()) return false;
  if (thread.vm.sync.listeners !== null) thread.lockingAt = frame.place;
  if (thread.vm.monitors.tryEnter(thread, lock, frame.mode)) return true;
  thread.vm.monitors.awaitEntry(thread, lock, frame.place);
  return false;
}

export function monitorEnter(frame: Frame, instruction: Instruction): Instruction | null {
  const lock = frame.peek(0);
  if (lock === null) return frame.fail(nullPointer());
  if (!acquireMonitor(frame, lock)) return null;
  frame.top--;
  return instruction.next;
}

export function monitorExit(frame: Frame, instruction: Instruction): Instruction | null {
  const lock = frame.popReference();
  if (lock === null) return frame.fail(nullPointer());
  return frame.thread.vm.monitors.exit(frame.thread, lock)
    ? instruction.next
    : frame.fail(notOwner());
}
