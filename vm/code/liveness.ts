/** Which locals may still be read. Compiled code hands only those to the interpreter. */
import type { Code } from './code.js';
import { successorPcs } from './decode.js';
import { Op } from './forms.js';
import type { Instruction } from './instruction.js';

/** A bit for each slot. */
export type SlotSet = bigint;

export function slotsIn(set: SlotSet): number[] {
  const bits = set.toString(2);
  const slots = [];
  for (let slot = 0; slot < bits.length; slot++)
    if (bits[bits.length - 1 - slot] === '1') slots.push(slot);
  return slots;
}

function range(first: number, count: number): SlotSet {
  return ((1n << BigInt(count)) - 1n) << BigInt(first);
}

function liveBefore({ form, operand }: Instruction, after: SlotSet): SlotSet {
  if (form.op === Op.Store) return after & ~range(operand, form.slots);
  if (form.op === Op.Load || form.op === Op.Increment)
    return after | range(operand, form.kind === 'J' ? 2 : 1);
  return after;
}

export class Liveness {
  private readonly live = new Map<number, SlotSet>();
  private readonly always: SlotSet;

  constructor(
    private readonly code: Code,
    instructions: readonly Instruction[],
  ) {
    this.always = code.isSynchronized || code.freezes ? range(code.selfSlot, 1) : 0n;
    const backwards = instructions.toReversed();
    for (let changed = true; changed;) {
      changed = false;
      for (const instruction of backwards) {
        const after = successorPcs(instruction, instruction.pc).reduce(
          (set, pc) => set | this.at(pc),
          0n,
        );
        const before = liveBefore(instruction, after) | this.inHandlersOf(instruction.pc);
        changed ||= before !== this.at(instruction.pc);
        this.live.set(instruction.pc, before);
      }
    }
  }

  /** Just before the instruction at `pc`. */
  at(pc: number): SlotSet {
    return this.live.get(pc) ?? this.always;
  }

  /** If the instruction at `pc` throws. */
  inHandlersOf(pc: number): SlotSet {
    if (this.code.attribute.handlers.length === 0) return this.always;
    return this.code
      .handlersAt(pc)
      .reduce((set, { handler }) => set | this.at(handler), this.always);
  }
}

/** Null for a method with subroutines, where it depends on who called them. */
export function livenessOf(code: Code): Liveness | null {
  if (code.liveness === undefined) {
    const instructions = code.allInstructions();
    code.liveness = instructions.some(({ form }) => form.op === Op.Jsr)
      ? null
      : new Liveness(code, instructions);
  }
  return code.liveness;
}
