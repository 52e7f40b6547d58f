/** Branches. A backward one is a preemption point, and the way into a compiled loop. */
import type { Instruction } from '../code/instruction.js';
import { nullPointer } from '../java-error.js';
import { Unwinding } from '../threads/java-thread.js';
import type { Frame } from './frame.js';

function jump(frame: Frame, from: Instruction, pc: number): Instruction | null {
  const target = frame.code.at(pc);
  if (pc > from.pc) return target;
  const { thread } = frame;
  frame.instruction = target;
  if (--thread.steps < 0) {
    thread.suspend();
    return null;
  }
  repeatLoop(frame);
  return null;
}

/** A compiled loop leaves an outer loop's backward branch to us, so that the outer one gets hot too. */
function repeatLoop(frame: Frame): void {
  const { thread } = frame;
  for (let head = Infinity; frame.instruction.pc < head && thread.unwinding === Unwinding.None;) {
    head = frame.instruction.pc;
    thread.vm.compiler.loopEntry(frame, head)?.(frame);
  }
}

export function goTo(frame: Frame, instruction: Instruction): Instruction | null {
  return jump(frame, instruction, instruction.operand);
}

export function switchOn(frame: Frame, instruction: Instruction): Instruction | null {
  return jump(frame, instruction, instruction.cases?.get(frame.popInt()) ?? instruction.operand);
}

export function jumpToSubroutine(frame: Frame, instruction: Instruction): Instruction {
  frame.push(instruction.nextPc);
  return frame.code.at(instruction.operand);
}

export function returnFromSubroutine(frame: Frame, instruction: Instruction): Instruction {
  return frame.code.at(frame.slots[instruction.operand] as number);
}

export function throwException(frame: Frame): null {
  const exception = frame.popReference();
  if (exception === null) return frame.fail(nullPointer());
  frame.thread.throw(exception);
  return null;
}
