/**
 * Verification by type inference (JVMS 4.10.2), for classes without stack maps. Frames that hold
 * different return addresses are never merged, so a subroutine is checked once for each call of
 * it. That accepts all that the specification's rules for subroutines do.
 */
import { covers } from '../classfile/attributes.js';
import { type Decoded, successorPcs } from '../code/decode.js';
import { Op } from '../code/forms.js';
import { demand } from './fault.js';
import type { MethodCheck } from './method-check.js';
import type { TypeFrame } from './type-frame.js';
import { applyRule } from './type-rules.js';
import { isObject, isReturnAddress, pcOf, TOP, type Type, unionOf } from './types.js';

/** Keeping a state costs about as much as this many slots. */
const STATE_COST = 40;

interface State {
  readonly pc: number;
  readonly frame: TypeFrame;
}

function keyOf(pc: number, { locals, stack }: TypeFrame): string {
  let key = `${pc}`;
  for (const slots of [locals, stack]) {
    for (let index = 0; index < slots.length; index++)
      if (isReturnAddress(slots[index])) key += ` ${index}${slots[index]}`;
    key += ';';
  }
  return key;
}

class Inference {
  private readonly states = new Map<string, State>();
  private readonly changed = new Set<State>();

  constructor(private readonly check: MethodCheck) {}

  run(): void {
    this.flowInto(0, this.check.firstFrame());
    // Iterating over a set reaches what is added meanwhile.
    for (const state of this.changed) {
      this.changed.delete(state);
      this.step(state);
    }
  }

  private step({ pc, frame: before }: State): void {
    const { check } = this;
    check.pc = pc;
    check.spend(check.code.handlers.length);
    for (const handler of check.code.handlers) {
      if (!covers(handler, pc)) continue;
      const caught = before.copy([]);
      caught.push(check.caughtType(handler));
      this.flowInto(handler.handler, caught);
    }
    const frame = before.copy();
    const instruction = check.instructions[pc] as Decoded;
    applyRule(check, frame, instruction);
    for (const next of this.leave(instruction, frame)) this.flowInto(next, frame);
  }

  /** Returns where control goes. A return address is good for one `ret`. */
  private leave(instruction: Decoded, frame: TypeFrame): number[] {
    const { form, operand } = instruction;
    if (form.op === Op.Jsr) return [operand];
    if (form.op !== Op.Ret) return successorPcs(instruction, this.check.pc);
    const address = frame.local(operand);
    frame.replace(address, TOP);
    return [pcOf(address)];
  }

  private flowInto(pc: number, frame: TypeFrame): void {
    demand(pc < this.check.code.bytes.length, 'Falling off the end of the code');
    this.check.spend(frame.size + STATE_COST);
    const key = keyOf(pc, frame);
    let state = this.states.get(key);
    if (state === undefined) this.states.set(key, (state = { pc, frame: frame.copy() }));
    else if (!this.merge(state.frame, frame)) return;
    this.changed.add(state);
  }

  /** Returns whether `known` has changed. */
  private merge(known: TypeFrame, frame: TypeFrame): boolean {
    demand(known.stack.length === frame.stack.length, 'Inconsistent stack height');
    const flagChanged = frame.thisUninitialized && !known.thisUninitialized;
    known.thisUninitialized ||= flagChanged;
    const localsChanged = this.mergeSlots(known.locals, frame.locals);
    return this.mergeSlots(known.stack, frame.stack) || localsChanged || flagChanged;
  }

  private mergeSlots(known: Type[], slots: readonly Type[]): boolean {
    let changed = false;
    for (let index = 0; index < known.length; index++) {
      const type = slots[index] ?? TOP;
      if (type === known[index]) continue;
      const merged = isObject(type) && isObject(known[index]) ? unionOf([type, known[index]]) : TOP;
      this.check.spend(merged.length >> 3);
      changed ||= merged !== known[index];
      known[index] = merged;
    }
    return changed;
  }
}

export function inferTypes(check: MethodCheck): void {
  new Inference(check).run();
}
