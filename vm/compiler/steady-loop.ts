/**
 * A counted loop that sweeps arrays is written twice. The general copy runs until each access has
 * opened its sweep (`instrumentation/element-checks.ts`). From then on every iteration would only
 * extend those sweeps, so the steady copy makes no checks on them, and moves their ends as it leaves.
 */
import { Op } from '../code/forms.js';
import type { Instruction } from '../code/instruction.js';
import { OperationCall } from '../code/links.js';
import type { Field } from '../loading/field.js';
import type { Block } from './control-flow.js';

/** What can never close a sweep. Fields and calls are looked at more closely. */
const QUIET = new Set([
  ...[Op.Constant, Op.LoadConstant, Op.Load, Op.Store, Op.Increment, Op.Shuffle, Op.Operation],
  ...[Op.If, Op.Goto, Op.ArrayLength, Op.ArrayLoad, Op.ArrayStore, Op.Return, Op.Throw],
]);
const FIELD_ACCESSES = new Set([Op.GetField, Op.PutField, Op.GetStatic, Op.PutStatic]);
const LITERAL = /^\(?-?\d+\)?$/;

function isQuiet({ form, link }: Instruction): boolean {
  if (FIELD_ACCESSES.has(form.op)) return link !== null && !(link as Field).isVolatile;
  return QUIET.has(form.op) || link instanceof OperationCall;
}

function isArrayAccess({ form }: Instruction): boolean {
  return form.op === Op.ArrayLoad || form.op === Op.ArrayStore;
}

export class SteadyLoop {
  /** Which copy is being written. */
  isSteady = false;
  /** By pc, the stride of each access whose array is fixed and whose index moves by a constant. */
  readonly strides = new Map<number, number>();
  /** The pcs of the other accesses. The steady copy needs their arrays to have pages. */
  readonly others = new Set<number>();
  /** How much each value changes from one iteration to the next. Null if not by a constant. */
  private readonly steps = new Map<string, number | null>();

  private constructor(readonly header: Block) {}

  /** Null unless the loop is innermost and quiet, and accesses arrays only on every iteration. */
  static of(header: Block): SteadyLoop | null {
    const loop = new SteadyLoop(header);
    let accesses = 0;
    for (const block of header.loop ?? []) {
      const always = header.retreatingPredecessors.every((latch) => block.dominates(latch));
      if ((block !== header && block.loop !== null) || !block.instructions.every(isQuiet))
        return null;
      const count = block.instructions.filter(isArrayAccess).length;
      if (count > 0 && !always) return null;
      accesses += count;
      for (const instruction of block.instructions) loop.noteAssignment(instruction, always);
    }
    return accesses > 0 ? loop : null;
  }

  /** The variable that says whether the next iteration can be a steady one. */
  get flag(): string {
    return `steady${this.header.pc}`;
  }

  /** Locals that the loop does not assign, literals and constants have the step 0. */
  stepOf(name: string): number | null {
    const known = this.steps.get(name);
    if (known !== undefined) return known;
    return /^[lk]\d/.test(name) || LITERAL.test(name) ? 0 : null;
  }

  /** `name` holds `a + sign * b`. */
  noteSum(name: string, a: string, b: string, sign: number): void {
    const [first, second] = [this.stepOf(a), this.stepOf(b)];
    this.steps.set(name, first === null || second === null ? null : first + sign * second);
  }

  /** `name` holds a final field of `object`. */
  noteFinalField(name: string, object: string): void {
    if (this.stepOf(object) === 0) this.steps.set(name, 0);
  }

  /** Called as the general copy is written. */
  noteAccess(pc: number, array: string, index: string): void {
    const stride = this.stepOf(index);
    if (this.stepOf(array) === 0 && stride !== null && stride !== 0) this.strides.set(pc, stride);
    else this.others.add(pc);
  }

  /** Holds at the end of a general iteration. `lastN` is access N's index, or -1 if it did not sweep. */
  get condition(): string {
    const swept = [...this.strides].map(
      ([pc, stride]) => `last${pc} >= 0 && sweep${pc}.stride === ${stride}`,
    );
    return swept.length === 0
      ? 'false'
      : [...swept, ...[...this.others].map((pc) => `last${pc} < 0`)].join(' && ');
  }

  /** What must come before any way out of the copy that is being written. */
  get epilogue(): string[] {
    if (!this.isSteady) return [];
    return [...this.strides].map(
      ([pc, stride]) => `sweep${pc}.next = (last${pc} + ${stride}) | 0;`,
    );
  }

  private noteAssignment({ form, operand, extra }: Instruction, always: boolean): void {
    const name = `l${operand}`;
    if (form.op === Op.Increment)
      this.steps.set(name, always && !this.steps.has(name) ? extra : null);
    if (form.op !== Op.Store) return;
    for (let slot = operand; slot < operand + form.slots; slot++) this.steps.set(`l${slot}`, null);
  }
}
