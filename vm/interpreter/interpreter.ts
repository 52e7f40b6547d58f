/** The first tier, and the reference for the second: runs a frame one instruction at a time. */
import type { Place } from '../../instrumentation/events/place.js';
import type { ExceptionHandler } from '../classfile/attributes.js';
import type { Code } from '../code/code.js';
import type { Instruction } from '../code/instruction.js';
import { livenessOf, slotsIn } from '../code/liveness.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Value } from '../heap/values.js';
import { Thrown } from '../java-error.js';
import { resolveClass } from '../linking/resolution.js';
import type { ClassVersion } from '../loading/class-version.js';
import { JavaClass } from '../loading/java-class.js';
import type { Entry } from '../loading/method.js';
import { type Env, runTask, type Task } from '../task.js';
import { type Continuation, type JavaThread, Unwinding } from '../threads/java-thread.js';
import { UncheckedTests } from '../testing/unchecked-tests.js';
import { Frame } from './frame.js';
import { firstStep } from './steps.js';

export class SuspendedFrame implements Continuation {
  constructor(readonly frame: Frame) {}

  get place(): Place {
    return this.frame.place;
  }

  values(liveOnly: boolean): Value[] {
    const { slots, top, code, instruction } = this.frame;
    const live =
      liveOnly && instruction !== code.enter ? livenessOf(code)?.at(instruction.pc) : undefined;
    if (live === undefined) return slots.slice(0, top);
    return [...slotsIn(live).map((slot) => slots[slot]), ...slots.slice(code.stackBase, top)];
  }

  resume(_thread: JavaThread, result: Value): Value {
    this.frame.receive(result);
    return interpret(this.frame);
  }
}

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
function catchException(frame: Frame): boolean {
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

/** A step throws in JavaScript only when the pipeline stops its access, or its bytecode is bad. */
function runSteps(frame: Frame): void {
  let next: Instruction | null = frame.instruction;
  try {
    do {
      frame.instruction = next;
      next = (next.step ?? firstStep)(frame, next);
    } while (next !== null);
  } catch (error) {
    frame.fail(error);
  }
}

/** Runs a frame until it returns, throws or suspends. Its thread may be unwinding already. */
export function interpret(frame: Frame): Value {
  const { thread } = frame;
  for (;;) {
    if (thread.unwinding === Unwinding.None) {
      runSteps(frame);
      if (frame.returned) return frame.result;
    } else if (thread.unwinding === Unwinding.Suspending) {
      thread.unwound.push(new SuspendedFrame(frame));
      return null;
    } else if (!catchException(frame)) {
      return null;
    }
  }
}

function interpretCall(
  thread: JavaThread,
  caller: Place,
  code: Code,
  words: readonly Value[],
): Value {
  const frame = new Frame(thread, caller, code);
  const { wordSlots } = code.signature;
  for (let word = 0; word < wordSlots.length; word++) frame.slots[wordSlots[word]] = words[word];
  return interpret(frame);
}

export function interpretedEntry(code: Code): Entry {
  return (thread, caller, ...words) => {
    if (--code.countdown === 0) thread.vm.compiler.compileMethod(code);
    return interpretCall(thread, caller, code, words);
  };
}
