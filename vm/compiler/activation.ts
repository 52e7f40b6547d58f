import { Mode } from '../../instrumentation/events/mode.js';
import type { Site } from '../../instrumentation/events/place.js';
import type { Code } from '../code/code.js';
import type { Instruction } from '../code/instruction.js';
import { type Liveness, livenessOf } from '../code/liveness.js';
import type { Facts } from './facts.js';
import type { InlinedTree } from './inlining.js';
import type { Operand } from './operand-stack.js';

/** Where an inlined method is called. */
export interface InlinedCall {
  readonly caller: Activation;
  readonly instruction: Instruction;
  /** The caller's operand stack, without the arguments. */
  readonly stack: readonly string[];
}

/** One method in the function that is being written: the compiled one, or one that is inlined. */
export class Activation {
  readonly code: Code;
  readonly liveness: Liveness;
  /** The modes in which it can run. */
  readonly modes: readonly Mode[];
  /** The JavaScript for its mode. */
  mode = 'mode';
  /** The parameters that it never assigns are the caller's own variables. */
  readonly aliases = new Map<number, string>();
  /** An inlined method's result: variables if it returns by `break`, or else null until its return. */
  result: Operand | null = null;
  /** What holds at each of its returns. */
  readonly returns: Facts[] = [];

  /** `suffix` makes the names of its variables and labels unique. */
  constructor(
    readonly tree: InlinedTree,
    readonly call: InlinedCall | null,
    readonly suffix: string,
  ) {
    const { code } = tree;
    this.code = code;
    this.liveness = livenessOf(code) as Liveness;
    const callerModes = call?.caller.modes ?? Mode.all;
    this.modes = [...new Set(callerModes.map((caller) => caller.callees[code.role]))];
  }

  local(slot: number): string {
    return this.aliases.get(slot) ?? `l${slot}${this.suffix}`;
  }

  /** The variable that carries a slot of the operand stack from one block to another. */
  stackVariable(depth: number): string {
    return `s${depth}${this.suffix}`;
  }

  /** The variables that it needs of its own. */
  get variables(): string[] {
    const { stackBase, attribute } = this.code;
    const names = [];
    for (let slot = 0; slot < stackBase; slot++)
      if (!this.aliases.has(slot)) names.push(this.local(slot));
    for (let depth = 0; depth < attribute.maxStack; depth++) names.push(this.stackVariable(depth));
    return names;
  }

  /** The inlined calls that lead to it, outermost first. */
  get callSites(): Site[] {
    return this.call === null ? [] : [...this.call.caller.callSites, this.call.instruction.site];
  }

  get runsWithinApplication(): boolean {
    return this.code.isApplication || this.call?.caller.runsWithinApplication === true;
  }
}
