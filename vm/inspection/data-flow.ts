/** For each operand of each instruction, the instructions that may have produced it. */
import type { Decoded } from '../code/decode.js';
import { Op } from '../code/forms.js';
import type { MethodGraph } from './method-graph.js';
import { stackEffectOf } from './stack-effect.js';

/** The pcs that may have produced a value. A parameter in local `n` has the origin `-1 - n`. */
export type Origins = readonly number[];

interface State {
  readonly locals: Origins[];
  readonly stack: Origins[];
}

const UNKNOWN: Origins = [];

/** Adds `incoming` to `known`, slot by slot. Returns whether anything was new. */
function mergeInto(known: Origins[], incoming: readonly Origins[]): boolean {
  let changed = false;
  known.forEach((origins, slot) => {
    const added = (incoming[slot] ?? UNKNOWN).filter((origin) => !origins.includes(origin));
    if (added.length === 0) return;
    known[slot] = [...origins, ...added].sort((a, b) => a - b);
    changed = true;
  });
  return changed;
}

function take(stack: Origins[], slots: number): Origins[] {
  return stack.splice(Math.max(0, stack.length - slots));
}

export class DataFlow {
  private readonly states = new Map<number, State>();
  private readonly pending = new Set<number>();
  private readonly operands = new Map<number, Origins[]>();
  /** By the pc of a `new`, the pc of the call of its constructor. */
  private readonly constructions = new Map<number, number>();

  /** Unless it `followsLocals`, a value that is loaded from a local has that load as its origin. */
  constructor(
    readonly graph: MethodGraph,
    private readonly followsLocals = true,
  ) {
    const { argumentSlots } = graph.method.signature;
    const locals = Array.from({ length: graph.code.maxLocals }, (_, slot) =>
      slot < argumentSlots ? [-1 - slot] : UNKNOWN,
    );
    this.flowTo(0, { locals, stack: [] });
    // A set visits what is added while it is walked, so this runs to the fixed point.
    for (const pc of this.pending) {
      this.pending.delete(pc);
      this.visit(pc);
    }
  }

  /** The lowest on the stack comes first. */
  operandsOf(pc: number): readonly Origins[] {
    return this.operands.get(pc) ?? [];
  }

  /** Each instruction that has operands, with them. */
  uses(): Iterable<[number, readonly Origins[]]> {
    return this.operands;
  }

  /** `origins` and all that they were computed from. An object comes from its constructor call. */
  sourcesOf(origins: Origins): Set<number> {
    const sources = new Set(origins);
    for (const pc of sources) {
      for (const source of this.operandsOf(pc).flat()) sources.add(source);
      const construction = this.constructions.get(pc);
      if (construction !== undefined) sources.add(construction);
    }
    return sources;
  }

  private flowTo(pc: number, { locals, stack }: State): void {
    const known = this.states.get(pc);
    if (known === undefined) this.states.set(pc, { locals: [...locals], stack: [...stack] });
    else if (![mergeInto(known.locals, locals), mergeInto(known.stack, stack)].includes(true))
      return;
    this.pending.add(pc);
  }

  private visit(pc: number): void {
    const before = this.states.get(pc) as State;
    for (const handler of this.graph.handlers(pc)) {
      this.flowTo(handler, { locals: before.locals, stack: [UNKNOWN] });
    }
    const state = { locals: [...before.locals], stack: [...before.stack] };
    const instruction = this.graph.at(pc);
    if (!this.move(pc, instruction, state)) this.compute(pc, instruction, state.stack);
    for (const next of this.graph.successors(pc)) this.flowTo(next, state);
  }

  /** A value keeps its origins through locals, casts and shuffles. False for other instructions. */
  private move(pc: number, { form, operand }: Decoded, { locals, stack }: State): boolean {
    if (form.op === Op.Load && !this.followsLocals)
      stack.push(...new Array<Origins>(form.slots).fill([pc]));
    else if (form.op === Op.Load) stack.push(...locals.slice(operand, operand + form.slots));
    else if (form.op === Op.Store) locals.splice(operand, form.slots, ...take(stack, form.slots));
    else if (form.op === Op.Increment) {
      this.operands.set(pc, [locals[operand] ?? UNKNOWN]);
      locals[operand] = [pc];
    } else if (form.shuffle !== null) {
      const taken = take(stack, form.shuffle.pops);
      stack.push(...form.shuffle.pushes.map((slot) => taken[slot] ?? UNKNOWN));
    } else return form.op === Op.CheckCast || form.op === Op.Jsr;
    return true;
  }

  private compute(pc: number, instruction: Decoded, stack: Origins[]): void {
    const { pool } = this.graph.method.info;
    const { takes, gives } = stackEffectOf(instruction, pool);
    const operands = takes.toReversed().map((slots) => take(stack, slots)[0] ?? UNKNOWN);
    this.operands.set(pc, operands.reverse());
    stack.push(...new Array<Origins>(gives).fill([pc]));
    const { form, operand } = instruction;
    if (form.op !== Op.InvokeSpecial || pool.member(operand).name !== '<init>') return;
    for (const origin of operands[0]) if (origin >= 0) this.constructions.set(origin, pc);
  }
}
