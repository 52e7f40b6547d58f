/**
 * A tight loop that accesses arrays is written twice. The general copy runs until each access has
 * opened its sweep (`instrumentation/element-checks.ts`), or can only be a repeat. From then on an
 * iteration would only extend those sweeps, so the steady copy makes no checks on arrays, and moves
 * the sweeps' ends as it leaves.
 */
import { Op } from '../code/forms.js';
import type { Instruction } from '../code/instruction.js';
import type { Field } from '../loading/field.js';
import type { Block } from './control-flow.js';
import type { Facts } from './facts.js';
import type { InlinedTree } from './inlining.js';

/** A local of the loop's own method, a constant, or an integer. */
const OUTSIDE_VALUE = /^(l\d+$|k\d|\(?-?\d+\)?$)/;

export interface ElementAccess {
  readonly pc: number;
  readonly array: string;
  readonly index: string;
  readonly isWrite: boolean;
  /** The variable that holds its sweep, or null until it has one. */
  readonly sweep: string;
}

/** Whether every such access to the array is a repeat. */
export function isAllRepeats({ array, isWrite }: ElementAccess): string {
  return `${array}.${isWrite ? 'allWritten' : 'allRead'} === thread.epoch`;
}

export function isRepeat({ array, index, isWrite }: ElementAccess): string {
  return `elements.isRepeat(thread, ${array}, ${index}, ${isWrite})`;
}

function isArrayAccess({ form }: Instruction): boolean {
  return form.op === Op.ArrayLoad || form.op === Op.ArrayStore;
}

function inlinedAt(instruction: Instruction, tree: InlinedTree): Instruction[] {
  const callee = tree.callees.get(instruction);
  return callee?.code.allInstructions().flatMap((each) => [each, ...inlinedAt(each, callee)]) ?? [];
}

export class SteadyLoop {
  /** Which copy is being written. */
  isSteady = false;
  /** What holds at each end of a general iteration. */
  readonly atLatches: Facts[] = [];
  /** The variable that counts the steady iterations that are complete. */
  readonly turns: string;
  private readonly conditions: string[] = [];
  private readonly strided: ElementAccess[] = [];
  /** How much each value changes from one iteration to the next. Null if not by a constant. */
  private readonly steps = new Map<string, number | null>();
  private readonly storedFields = new Set<unknown>();
  private storesReferences = false;

  private constructor(header: Block) {
    this.turns = `turns${header.pc}`;
  }

  /** Null unless the tight loop accesses arrays, and only in its own code, on every iteration. */
  static of(header: Block, tree: InlinedTree): SteadyLoop | null {
    const loop = new SteadyLoop(header);
    let accesses = 0;
    for (const block of header.loop ?? []) {
      const always = header.retreatingPredecessors.every((latch) => block.dominates(latch));
      const inlined = block.instructions.flatMap((each) => inlinedAt(each, tree));
      const count = block.instructions.filter(isArrayAccess).length;
      if ((count > 0 && !always) || inlined.some(isArrayAccess)) return null;
      accesses += count;
      for (const instruction of block.instructions) loop.noteAssignment(instruction, always);
      for (const instruction of [...block.instructions, ...inlined]) loop.noteStore(instruction);
    }
    return accesses > 0 ? loop : null;
  }

  /** Locals that the loop does not assign, literals and constants have the step 0. */
  stepOf(name: string): number | null {
    const known = this.steps.get(name);
    if (known !== undefined) return known;
    return OUTSIDE_VALUE.test(name) ? 0 : null;
  }

  /** `name` holds `a + sign * b`. */
  noteSum(name: string, a: string, b: string, sign: number): void {
    const [first, second] = [this.stepOf(a), this.stepOf(b)];
    this.steps.set(name, first === null || second === null ? null : first + sign * second);
  }

  /** `name` is computed from `operands` alone. */
  noteFunction(name: string, ...operands: string[]): void {
    if (operands.every((operand) => this.stepOf(operand) === 0)) this.steps.set(name, 0);
  }

  /** `name` holds a field of `holder`. No other thread runs during the loop. */
  noteField(name: string, holder: string, field: Field): void {
    if (!this.storedFields.has(field)) this.noteFunction(name, holder);
  }

  /** `name` holds an element of an array of references. */
  noteReference(name: string, array: string, index: string): void {
    if (!this.storesReferences) this.noteFunction(name, array, index);
  }

  /** The steady copy may run only if this holds. */
  require(condition: string): void {
    if (condition !== 'true' && !this.conditions.includes(condition))
      this.conditions.push(condition);
  }

  /** Called as the general copy is written. */
  noteAccess(access: ElementAccess): void {
    const { array, index, sweep } = access;
    const stride = this.stepOf(index);
    if (this.stepOf(array) !== 0) return this.require('false');
    if (stride === null) return this.require(isAllRepeats(access));
    const isSwept = `${sweep}.array === ${array}${stride === 0 ? '' : ` && ${sweep}.stride === ${stride}`}`;
    const repeats = stride === 0 ? isRepeat(access) : isAllRepeats(access);
    this.require(`(${array}.pages === null ? ${isSwept} : ${repeats})`);
    if (stride !== 0) this.strided.push(access);
  }

  /** Says, at the end of a general iteration, whether the rest can be steady ones. */
  get condition(): string {
    const { conditions } = this;
    return conditions.length === 0 || conditions.includes('false')
      ? 'false'
      : conditions.join(' && ');
  }

  /** What comes between the two copies. */
  get prologue(): string[] {
    const unswept = this.strided.map(
      ({ array, sweep }) => `if (${array}.pages !== null) ${sweep} = null;`,
    );
    return [...unswept, `var ${this.turns} = 0;`];
  }

  /** What must come before any way out of the copy that is being written. */
  epilogue({ passed }: Facts): string[] {
    if (!this.isSteady) return [];
    return this.strided.map(
      ({ pc, sweep }) => `${sweep}?.advance(${this.turns}${passed.has(pc) ? ' + 1' : ''});`,
    );
  }

  private noteAssignment({ form, operand, extra }: Instruction, always: boolean): void {
    const name = `l${operand}`;
    if (form.op === Op.Increment)
      this.steps.set(name, always && !this.steps.has(name) ? extra : null);
    if (form.op !== Op.Store) return;
    for (let slot = operand; slot < operand + form.slots; slot++) this.steps.set(`l${slot}`, null);
  }

  private noteStore({ form, link }: Instruction): void {
    if (form.op === Op.PutField || form.op === Op.PutStatic) this.storedFields.add(link);
    if (form.op === Op.ArrayStore && form.kind === 'L') this.storesReferences = true;
  }
}
