/**
 * Finds the accesses of a method that need no check, because the same check was made earlier in the
 * same release-free span on every path: Flanagan and Freund, "RedCard" (2013). Whatever races with
 * such an access races with the earlier one too. It is a forward data-flow analysis of the bytecode.
 */
import { kindOf, slotsOf } from '../classfile/descriptors.js';
import type { Code } from '../code/code.js';
import { decodeAll, type Decoded, successorPcs } from '../code/decode.js';
import { Op } from '../code/forms.js';
import { ACCESSES, WRITES } from '../code/op-groups.js';
import type { Shuffle } from '../code/operations.js';
import { stackEffectOf } from '../inspection/stack-effect.js';
import type { ClassVersion } from '../loading/class-version.js';
import { loadedField, mayRelease } from './releases.js';
import { SpanState } from './span-state.js';

/** Larger methods are mostly initializers, which run once. */
const MAX_BYTECODE = 3000;

class SpanAnalysis {
  /** Each block is last visited with its final state, so the last verdict on an access stands. */
  readonly covered = new Set<number>();
  private readonly version: ClassVersion;
  private readonly entries = new Map<number, SpanState>();
  private readonly pending = new Set<number>();
  private readonly releases = new Set<number>();
  private readonly joins = new Set<number>();

  constructor(
    code: Code,
    private readonly instructions: ReadonlyMap<number, Decoded>,
  ) {
    this.version = code.method.version;
    for (const [pc, instruction] of instructions) {
      if (mayRelease(code, this.version, instruction)) this.releases.add(pc);
      for (const next of successorPcs(instruction, pc)) {
        if (next !== pc + instruction.length) this.joins.add(next);
      }
    }
  }

  /** An exception may have come from anywhere, so a handler starts with nothing known. */
  run(maxLocals: number, handlers: readonly number[]): void {
    for (const handler of handlers) this.joins.add(handler);
    for (const handler of handlers) this.flowTo(handler, SpanState.unknown(maxLocals + 1));
    this.flowTo(0, SpanState.unknown(maxLocals));
    for (const pc of this.pending) {
      this.pending.delete(pc);
      this.visitBlock(pc);
    }
  }

  private flowTo(pc: number, state: SpanState): void {
    const known = this.entries.get(pc);
    const met = (known ?? state).meet(state);
    if (known?.equals(met)) return;
    this.entries.set(pc, met);
    this.pending.add(pc);
  }

  private visitBlock(start: number): void {
    const entry = this.entries.get(start) as SpanState;
    const state = entry.meet(entry);
    /** The value of each final field that this block has read, by object and field. */
    const finals = new Map<string, string>();
    for (let pc: number | undefined = start; pc !== undefined;) {
      const instruction = this.instructions.get(pc) as Decoded;
      if (this.releases.has(pc)) state.endSpan();
      if (!ACCESSES.includes(instruction.form.op)) this.move(state, instruction);
      else if (this.access(state, instruction, finals)) this.covered.add(pc);
      else this.covered.delete(pc);
      const successors: number[] = successorPcs(instruction, pc);
      for (const next of successors.filter((each) => this.joins.has(each)))
        this.flowTo(next, state);
      pc = successors.find((each) => !this.joins.has(each));
    }
  }

  private move(state: SpanState, instruction: Decoded): void {
    const { form, operand } = instruction;
    const { slots } = state;
    if (form.op === Op.Load) slots.push(...slots.slice(operand, operand + form.slots));
    else if (form.op === Op.Store) slots.splice(operand, form.slots, ...state.pop(form.slots));
    else if (form.op === Op.Increment) slots[operand] = state.freshName();
    else if (form.op === Op.Constant && form.kind === 'I') slots.push(`#${operand}`);
    else if (form.op === Op.Shuffle) this.shuffle(state, form.shuffle as Shuffle);
    else {
      const { takes, gives } = stackEffectOf(instruction, this.version.pool);
      for (const slots of takes) state.pop(slots);
      state.pushFresh(gives);
    }
  }

  private shuffle(state: SpanState, { pops, pushes }: Shuffle): void {
    const popped = state.pop(pops);
    state.slots.push(...pushes.map((index) => popped[index]));
  }

  /** Returns whether the access is covered. */
  private access(
    state: SpanState,
    { form, operand }: Decoded,
    finals: Map<string, string>,
  ): boolean {
    const isWrite = WRITES.includes(form.op);
    if (form.op === Op.ArrayLoad || form.op === Op.ArrayStore) {
      const [base, member] = state.pop(isWrite ? 2 + form.slots : 2);
      state.pushFresh(isWrite ? 0 : form.slots);
      return state.add({ isWrite, base, member });
    }
    const size = slotsOf(kindOf(this.version.pool.member(operand).descriptor));
    state.pop(isWrite ? size : 0);
    const [base = ''] = state.pop(form.op === Op.GetField || form.op === Op.PutField ? 1 : 0);
    const field = loadedField(this.version, operand);
    const member = `.${field?.qualifiedName}`;
    if (field?.isFinal && isWrite) finals.clear();
    if (field?.isFinal && !isWrite && size === 1) {
      if (!finals.has(base + member)) finals.set(base + member, state.freshName());
      state.slots.push(finals.get(base + member) as string);
    } else {
      state.pushFresh(isWrite ? 0 : size);
    }
    return (
      field !== undefined &&
      field.checked &&
      !field.isVolatile &&
      state.add({ isWrite, base, member })
    );
  }
}

/** The pcs of the accesses that need no check, or null if there are none. */
export function coveredAccesses(code: Code): ReadonlySet<number> | null {
  const { bytes, maxLocals, handlers } = code.attribute;
  if (bytes.length > MAX_BYTECODE) return null;
  const instructions = decodeAll(bytes);
  const ops = [...instructions.values()].map(({ form }) => form.op);
  if (ops.includes(Op.Jsr) || ops.filter((op) => ACCESSES.includes(op)).length < 2) return null;
  const analysis = new SpanAnalysis(code, instructions);
  analysis.run(
    maxLocals,
    handlers.map(({ handler }) => handler),
  );
  return analysis.covered.size > 0 ? analysis.covered : null;
}
