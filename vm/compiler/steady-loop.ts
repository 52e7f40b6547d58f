/**
 * A tight loop that accesses arrays is written twice. The general copy runs until each access has
 * opened its sweep (`filters/span/element-checks.ts`), or can only be a repeat. From then on an
 * iteration would only extend those sweeps, so the steady copy makes no checks on arrays, and moves
 * the sweeps' ends as it leaves. It also takes from the general copy each value that does not change.
 */
import { ALL_SEEN } from '../../instrumentation/shadow/cells.js';
import { Op } from '../code/forms.js';
import type { Instruction } from '../code/instruction.js';
import { allOf } from './conditions.js';
import type { Block } from './control-flow.js';
import type { Facts } from './facts.js';
import type { InlinedTree } from './inlining.js';
import type { Operand } from './operand-stack.js';

/** A local of the loop's own method, a constant, or an integer. */
const OUTSIDE_VALUE = /^(l\d+$|k\d|\(?-?\d+\)?$)/;

const UNROLLED = { times: 3, maxSize: 60 };

export interface ElementAccess {
  readonly pc: number;
  readonly array: string;
  readonly index: string;
  readonly isWrite: boolean;
  /** The variable that holds its sweep, or null until it has one. */
  readonly sweep: string;
}

function summaryOf(array: string, isWrite: boolean): string {
  return `${array}.${isWrite ? 'seenWrites' : 'seenReads'}`;
}

/** Whether every such access to the array is a repeat. */
export function isAllRepeats({ array, isWrite }: ElementAccess): string {
  return `(${array}.seenEpoch === thread.epoch && ${summaryOf(array, isWrite)} === ${ALL_SEEN})`;
}

/** The compiled form of `hasSeenElement`. */
export function isSeen({ array, index, isWrite }: ElementAccess): string {
  return `(${array}.seenEpoch === thread.epoch && ((${summaryOf(array, isWrite)} >> ${index}) & 1) !== 0)`;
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
  /** In instructions. */
  private size = 0;
  /** The instructions that every iteration runs. */
  private readonly unconditional = new Set<Instruction>();
  /** What the general copy has loaded, and every iteration would load again. */
  private readonly loaded = new Map<Instruction, Operand>();
  /** The arrays whose `data` the steady copy has in variables. */
  private readonly hoisted = new Set<string>();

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
      loop.size += block.instructions.length + inlined.length;
      for (const instruction of block.instructions) loop.noteAssignment(instruction, always);
      if (always) block.instructions.forEach((each) => loop.unconditional.add(each));
      for (const instruction of [...block.instructions, ...inlined]) loop.noteStore(instruction);
    }
    return accesses > 0 ? loop : null;
  }

  /** How often the steady copy's body is repeated: V8 looks an array's storage up once for them all. */
  get unrolling(): number {
    return this.size <= UNROLLED.maxSize ? UNROLLED.times : 1;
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
    if (first !== null && second !== null) this.noteStep(name, first + sign * second);
  }

  /** `name` is computed from `operands` alone. */
  noteFunction(name: string, ...operands: string[]): void {
    if (operands.every((operand) => this.stepOf(operand) === 0)) this.noteStep(name, 0);
  }

  /** The instruction loads a field or a reference, which `operands` locate. No other thread runs. */
  noteLoad(instruction: Instruction, value: Operand, ...operands: string[]): void {
    const { link } = instruction;
    if (link === null ? this.storesReferences : this.storedFields.has(link)) return;
    this.noteFunction(value.low, ...operands);
    if (this.stepOf(value.low) === 0 && this.unconditional.has(instruction))
      this.loaded.set(instruction, value);
  }

  /** In the steady copy, the result of a load that need not be made again. */
  knownResult(instruction: Instruction): Operand | undefined {
    return this.isSteady ? this.loaded.get(instruction) : undefined;
  }

  /** In the steady copy, the variable with the `data` of an array that does not change. */
  dataOf(array: string): string | undefined {
    if (!this.isSteady || this.stepOf(array) !== 0) return undefined;
    this.hoisted.add(array);
    return `${array}_data`;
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
    const isPagedRepeat = stride === 0 ? isRepeat(access) : 'false';
    this.require(
      `((${array}.pages === null ? ${isSwept} : ${isPagedRepeat}) || ${isAllRepeats(access)})`,
    );
    if (stride !== 0) this.strided.push(access);
  }

  /** Says, at the end of a general iteration, whether the rest can be steady ones. */
  get condition(): string {
    return allOf(...this.conditions);
  }

  /** What comes between the two copies. It is complete once both are written. */
  get prologue(): string[] {
    const unswept = this.strided.map(
      (access) => `if (${isAllRepeats(access)}) ${access.sweep} = null;`,
    );
    const data = [...this.hoisted].map((array) => `var ${array}_data = ${array}.data;`);
    return [...unswept, ...data, `var ${this.turns} = 0;`];
  }

  /** What must come before any way out of the copy that is being written. */
  epilogue({ passed }: Facts): string[] {
    if (!this.isSteady) return [];
    return this.strided.map(
      ({ pc, sweep }) => `${sweep}?.advance(${this.turns}${passed.has(pc) ? ' + 1' : ''});`,
    );
  }

  /** The steady copy's own variables have no values before it starts. */
  private noteStep(name: string, step: number): void {
    if (!this.isSteady) this.steps.set(name, step);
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
