/** Constants, locals and the operand stack. */
import type { Instruction } from '../code/instruction.js';
import type { Shuffle } from '../code/operations.js';
import type { Value } from '../heap/values.js';
import type { Constant } from '../linking/constants.js';
import type { Frame } from './frame.js';

export function constant(frame: Frame, instruction: Instruction): Instruction {
  const { kind } = instruction.form;
  frame.pushTyped(kind, kind === 'L' ? null : instruction.operand, 0);
  return instruction.next;
}

export function loadConstant(frame: Frame, instruction: Instruction): Instruction {
  const { kind, value, high, linked } = instruction.link as Constant;
  if (linked !== undefined) frame.thread.vm.sync.acquire(frame.thread, linked);
  frame.pushTyped(kind, value, high);
  return instruction.next;
}

export function load(frame: Frame, instruction: Instruction): Instruction {
  frame.slots[frame.top++] = frame.slots[instruction.operand];
  return instruction.next;
}

export function loadWide(frame: Frame, instruction: Instruction): Instruction {
  frame.push(frame.slots[instruction.operand]);
  frame.push(frame.slots[instruction.operand + 1]);
  return instruction.next;
}

export function store(frame: Frame, instruction: Instruction): Instruction {
  frame.slots[instruction.operand] = frame.slots[--frame.top];
  return instruction.next;
}

export function storeWide(frame: Frame, instruction: Instruction): Instruction {
  frame.slots[instruction.operand + 1] = frame.slots[--frame.top];
  frame.slots[instruction.operand] = frame.slots[--frame.top];
  return instruction.next;
}

export function increment({ slots }: Frame, instruction: Instruction): Instruction {
  slots[instruction.operand] = ((slots[instruction.operand] as number) + instruction.extra) | 0;
  return instruction.next;
}

const popped: Value[] = [null, null, null, null];

export function shuffle(frame: Frame, instruction: Instruction): Instruction {
  const { pops, pushes } = instruction.form.shuffle as Shuffle;
  frame.top -= pops;
  for (let index = 0; index < pops; index++) popped[index] = frame.slots[frame.top + index];
  for (let index = 0; index < pushes.length; index++) frame.push(popped[pushes[index]]);
  return instruction.next;
}
