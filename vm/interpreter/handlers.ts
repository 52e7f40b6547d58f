/** Finds the handler for an exception (JVMS 2.10). */
import type { ExceptionHandler } from '../classfile/attributes.js';
import type { HeapObject } from '../heap/heap-object.js';
import { Thrown } from '../java-error.js';
import { resolveClass } from '../linking/resolution.js';
import type { ClassVersion } from '../loading/class-version.js';
import { JavaClass } from '../loading/java-class.js';
import { type Env, runTask, type Task } from '../task.js';
import { UncheckedTests } from '../testing/unchecked-tests.js';
import type { Frame } from './frame.js';

/**
 * If the class cannot be loaded, that error replaces the exception in flight. Such a class has no
 * instances, so its handler is passed over from then on.
 */
function* loadCatchType(
  env: Env,
  from: ClassVersion,
  handler: ExceptionHandler,
  exception: HeapObject,
): Task<never> {
  yield* resolveClass(env, from, handler.classIndex);
  throw new Thrown(exception);
}

/** Moves the frame to its handler for the exception in flight. Returns false if it has none. */
export function catchException(frame: Frame): boolean {
  const { thread, code, instruction } = frame;
  if (instruction === code.enter) return false;
  const { version } = code.method;
  frame.awaiting = null;
  for (const handler of code.handlersAt(instruction.pc)) {
    const caught = version.resolved[handler.classIndex];
    if (
      handler.classIndex === 0 ||
      (caught instanceof JavaClass && thread.exception?.cls.isSubtypeOf(caught))
    ) {
      if (caught instanceof JavaClass) thread.vm.service(UncheckedTests).noteCatch(frame, caught);
      frame.top = code.stackBase;
      frame.push(thread.takeException());
      frame.instruction = code.at(handler.handler);
      return true;
    }
    if (caught === undefined) {
      runTask(frame.env, loadCatchType(frame.env, version, handler, thread.takeException()));
      return true;
    }
  }
  if (code.isSynchronized)
    thread.vm.monitors.exit(thread, frame.slots[code.selfSlot] as HeapObject);
  return false;
}
