/**
 * Compiled code handles only the common case. For anything else (an exception, a thread switch, an
 * instruction that has never run) it takes an exit: its variables become a frame, which the
 * interpreter takes over. So the rare cases have one implementation, and one meaning in both tiers.
 */
import type { Place } from '../../instrumentation/place.js';
import type { Kind } from '../classfile/descriptors.js';
import type { Instruction } from '../code/instruction.js';
import type { Value } from '../heap/values.js';
import { Frame } from '../interpreter/frame.js';
import { interpret } from '../interpreter/interpreter.js';
import type { JavaThread } from '../threads/java-thread.js';

export interface Exit {
  readonly instruction: Instruction;
  /** The slot for each of the values that the compiled code passes. */
  readonly slots: readonly number[];
  readonly top: number;
  /** See `Frame.awaiting`. */
  readonly awaiting: Kind | null;
  readonly onTaken: ((frame: Frame) => void) | null;
}

/** The exit from a compiled loop, whose frame the interpreter is waiting to go on with. */
export function handBack(frame: Frame, exit: Exit, ...values: Value[]): void {
  for (let index = 0; index < values.length; index++)
    frame.slots[exit.slots[index]] = values[index];
  frame.instruction = exit.instruction;
  frame.top = exit.top;
  frame.awaiting = exit.awaiting;
  exit.onTaken?.(frame);
}

/** The exit from a compiled method. */
export function leave(thread: JavaThread, caller: Place, exit: Exit, ...values: Value[]): Value {
  const frame = new Frame(thread, caller, exit.instruction.code);
  handBack(frame, exit, ...values);
  return interpret(frame);
}
