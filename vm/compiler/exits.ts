/**
 * Compiled code handles only the common case. For anything else (an exception, a thread switch, an
 * instruction that has never run) it takes an exit: its variables become a frame, which the
 * interpreter takes over. So the rare cases have one implementation, and one meaning in both tiers.
 */
import type { Place } from '../../instrumentation/events/place.js';
import type { Kind } from '../classfile/descriptors.js';
import type { Instruction } from '../code/instruction.js';
import type { Value } from '../heap/values.js';
import { Frame } from '../interpreter/frame.js';
import { interpret } from '../interpreter/interpreter.js';
import type { JavaThread } from '../threads/java-thread.js';

/** Describes one frame. An exit from inlined code makes one for each method that it is in. */
export interface Exit {
  readonly instruction: Instruction;
  /** The slot for each of this frame's values. Its callee's values come after them. */
  readonly slots: readonly number[];
  readonly top: number;
  /** See `Frame.awaiting`. */
  readonly awaiting: Kind | null;
  readonly onTaken: ((frame: Frame) => void) | null;
  /** The inlined method that `instruction` calls. */
  readonly callee: Exit | null;
}

function restore(frame: Frame, exit: Exit, values: readonly Value[], first: number): void {
  const { slots, callee } = exit;
  for (let index = 0; index < slots.length; index++)
    frame.slots[slots[index]] = values[first + index];
  frame.instruction = exit.instruction;
  frame.top = exit.top;
  frame.awaiting = exit.awaiting;
  exit.onTaken?.(frame);
  if (callee === null) return;
  const inner = new Frame(frame.thread, frame.place, callee.instruction.code);
  restore(inner, callee, values, first + slots.length);
  frame.receive(interpret(inner));
}

/** The exit from a compiled loop, whose frame the interpreter is waiting to go on with. */
export function handBack(frame: Frame, exit: Exit, ...values: Value[]): void {
  restore(frame, exit, values, 0);
}

/** The exit from a compiled method. */
export function leave(thread: JavaThread, caller: Place, exit: Exit, ...values: Value[]): Value {
  const frame = new Frame(thread, caller, exit.instruction.code);
  restore(frame, exit, values, 0);
  return interpret(frame);
}
