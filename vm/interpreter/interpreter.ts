/** The first tier, and the reference for the second: runs a frame one instruction at a time. */
import type { Place } from '../../instrumentation/events/place.js';
import type { Code } from '../code/code.js';
import { type Instruction, Quick } from '../code/instruction.js';
import type { DirectCall, VirtualCall } from '../code/links.js';
import { livenessOf, slotsIn } from '../code/liveness.js';
import type { Signature } from '../code/signature.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { FieldKey, Reference, Value } from '../heap/values.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Callable, Entry } from '../loading/method.js';
import { type Continuation, type JavaThread, Unwinding } from '../threads/java-thread.js';
import { callEntry, callIntrinsic, directTarget, virtualTarget } from './call-steps.js';
import { Frame } from './frame.js';
import { catchException } from './handlers.js';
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
 * Runs instructions until the frame returns or its thread unwinds. Calling a step costs several times
 * what most instructions do, so the quick forms stand in this one loop, with the top of the stack in
 * a variable. One that meets anything unusual breaks out of the switch, to its instruction's step.
 */
function runInstructions(frame: Frame): void {
  const { thread, slots } = frame;
  const mode = frame.mode.bit;
  let { top, instruction: at } = frame;
  for (;;) {
    switch (at.quick) {
      case Quick.None:
        break;
      case Quick.Enter:
        if (frame.caller.depth >= thread.applicationDepthLimit && !isShallow(frame)) break;
        at = at.untaken;
        continue;
      case Quick.Push:
        slots[top++] = at.datum as Value;
        at = at.untaken;
        continue;
      case Quick.Load:
        slots[top++] = slots[at.operand];
        at = at.untaken;
        continue;
      case Quick.Store:
        slots[at.operand] = slots[--top];
        at = at.untaken;
        continue;
      case Quick.Duplicate:
        slots[top] = slots[top - 1];
        top++;
        at = at.untaken;
        continue;
      case Quick.Pop:
        top--;
        at = at.untaken;
        continue;
      case Quick.Jump:
        at = at.taken;
        continue;
      case Quick.IfEqualsDatum:
        at = slots[--top] === at.datum ? at.taken : at.untaken;
        continue;
      case Quick.IfNegative:
        at = (slots[--top] as number) < 0 ? at.taken : at.untaken;
        continue;
      case Quick.IfPositive:
        at = (slots[--top] as number) > 0 ? at.taken : at.untaken;
        continue;
      case Quick.IfSame:
        top -= 2;
        at = slots[top] === slots[top + 1] ? at.taken : at.untaken;
        continue;
      case Quick.IfLess:
        top -= 2;
        at = (slots[top] as number) < (slots[top + 1] as number) ? at.taken : at.untaken;
        continue;
      case Quick.IfGreater:
        top -= 2;
        at = (slots[top] as number) > (slots[top + 1] as number) ? at.taken : at.untaken;
        continue;
      case Quick.GetField: {
        const object = slots[top - 1] as Reference;
        if (object === null || (at.slowModes & mode) !== 0) break;
        slots[top - 1] = object[at.datum as FieldKey];
        at = at.untaken;
        continue;
      }
      case Quick.PutField: {
        const object = slots[top - 2] as Reference;
        if (object === null || (at.slowModes & mode) !== 0) break;
        object[at.datum as FieldKey] = slots[top - 1];
        top -= 2;
        at = at.untaken;
        continue;
      }
      case Quick.CheckCast: {
        const object = slots[top - 1] as HeapObject | null;
        if (object !== null && !object.cls.isSubtypeOf(at.link as JavaClass)) break;
        at = at.untaken;
        continue;
      }
      case Quick.CallDirect:
      case Quick.CallVirtual:
        frame.top = top;
        frame.instruction = at;
        if (!invoke(frame, at)) return;
        ({ top } = frame);
        at = at.untaken;
        continue;
      case Quick.Return:
        frame.result = at.datum === 0 ? null : slots[top - (at.datum as number)];
        frame.returned = true;
        return;
    }
    frame.top = top;
    frame.instruction = at;
    const next: Instruction | null = (at.step ?? firstStep)(frame, at);
    if (next === null) return;
    ({ top } = frame);
    at = next;
  }
}

/** For a method that is not the application's, only the thread's usual limit counts. */
function isShallow({ code, caller, thread }: Frame): boolean {
  return !code.isApplication && caller.depth < thread.depthLimit;
}

/** Returns whether the call has returned, and its result is on the stack. */
function invoke(frame: Frame, { quick, link }: Instruction): boolean {
  const target =
    quick === Quick.CallDirect
      ? directTarget(frame, link as DirectCall)
      : virtualTarget(frame, link as VirtualCall);
  if (target === null) return false;
  const { thread } = frame;
  const { signature } = link as DirectCall | VirtualCall;
  frame.top -= signature.argumentSlots;
  const result = call(frame, target, signature);
  if (thread.unwinding !== Unwinding.None) {
    frame.awaiting = signature.resultKind;
    return false;
  }
  frame.pushTyped(signature.resultKind, result, thread.high);
  return true;
}

/** An interpreted callee gets its arguments straight from its caller's slots. */
function call(frame: Frame, target: Callable, signature: Signature): Value {
  const { intrinsic = null, code = null } = target;
  const known = intrinsic === null ? undefined : callIntrinsic(frame, intrinsic, signature);
  if (known !== undefined) return known;
  if (code === null || target.entry !== code.interpretedEntry)
    return callEntry(frame, target, signature);
  const callee = newFrame(frame.thread, frame.place, code);
  const { slots, top } = frame;
  for (let slot = 0; slot < signature.argumentSlots; slot++) callee.slots[slot] = slots[top + slot];
  return interpret(callee);
}

/** Runs a frame until it returns, throws or suspends. Its thread may be unwinding already. */
export function interpret(frame: Frame): Value {
  const { thread } = frame;
  for (;;) {
    if (thread.unwinding === Unwinding.None) {
      try {
        runInstructions(frame);
      } catch (error) {
        // A step throws in JavaScript only when the pipeline stops its access, or its bytecode is bad.
        frame.fail(error);
      }
      if (frame.returned) return frame.result;
    } else if (thread.unwinding === Unwinding.Suspending) {
      thread.unwound.push(new SuspendedFrame(frame));
      return null;
    } else if (!catchException(frame)) {
      return null;
    }
  }
}

/** Counts the call, towards compiling its method. */
function newFrame(thread: JavaThread, caller: Place, code: Code): Frame {
  if (--code.countdown === 0) thread.vm.compiler.compileMethod(code);
  return new Frame(thread, caller, code);
}

export function interpretedEntry(code: Code): Entry {
  return (code.interpretedEntry ??= (thread, caller, ...words) => {
    const frame = newFrame(thread, caller, code);
    const { wordSlots } = code.signature;
    for (let word = 0; word < wordSlots.length; word++) frame.slots[wordSlots[word]] = words[word];
    return interpret(frame);
  });
}
