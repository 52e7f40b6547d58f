/** The state of compiling one method or loop, which the writers of each kind of instruction share. */
import { Mode } from '../../instrumentation/mode.js';
import type { Kind } from '../classfile/descriptors.js';
import type { Code } from '../code/code.js';
import type { Instruction } from '../code/instruction.js';
import type { Frame } from '../interpreter/frame.js';
import { ClassState, type JavaClass } from '../loading/java-class.js';
import type { Callable } from '../loading/method.js';
import type { Vm } from '../vm.js';
import type { Exit } from './exits.js';
import { type Liveness, type SlotSet, slotsIn } from '../code/liveness.js';
import { OperandStack } from './operand-stack.js';
import { SourceWriter } from './source-writer.js';
import type { SteadyLoop } from './steady-loop.js';

export interface TranslationHooks {
  /** The code calls `target`, which V8 can inline only if it is compiled first. */
  willCall(target: Callable): void;
  /** The code had to leave at an instruction that was not linked when it was compiled. */
  reachedUnlinked(instruction: Instruction): void;
}

export interface ExitPoint {
  readonly instruction: Instruction;
  readonly locals: SlotSet;
  readonly stack: readonly string[];
  readonly awaiting?: Kind;
  readonly onTaken?: (frame: Frame) => void;
}

/** Says that the interpreter's result is a number, or V8 would box the compiled code's own results too. */
const RESULT_FORMS: Readonly<Partial<Record<Kind, (call: string) => string>>> = {
  L: (call) => call,
  V: (call) => call,
  F: (call) => `+${call}`,
  D: (call) => `+${call}`,
};

function raiseTop(frame: Frame): void {
  frame.fail(frame.peek(0));
}

/** Joins conditions, each of which may be the constant `true` or `false`. */
export function allOf(...conditions: string[]): string {
  if (conditions.includes('false')) return 'false';
  return conditions.filter((condition) => condition !== 'true').join(' && ') || 'true';
}

export class Translation {
  readonly out = new SourceWriter();
  readonly vm: Vm;
  stack = new OperandStack([], new Set());
  instruction: Instruction;
  /** The loop that is being written, if it gets a steady copy. */
  loop: SteadyLoop | null = null;
  /** The operand stack as it was before `instruction`. */
  private stackBefore: readonly string[] = [];
  /** The modes in which this code can run. */
  private readonly modes: readonly Mode[];

  constructor(
    readonly code: Code,
    readonly liveness: Liveness,
    /** Whether this is a loop entered from a running frame, and no whole method. */
    readonly isLoop: boolean,
    readonly hooks: TranslationHooks,
  ) {
    this.vm = code.method.owner.vm;
    this.instruction = code.enter;
    this.modes = [...new Set(Mode.all.map((caller) => caller.callees[code.role]))];
  }

  begin(instruction: Instruction): void {
    this.instruction = instruction;
    this.stackBefore = [...this.stack.slots];
  }

  get place(): string {
    const { site } = this.instruction;
    return `caller.child(${this.out.constant(site, `site${site.pc}`)})`;
  }

  get mode(): string {
    return this.modes.length === 1 ? this.out.constant(this.modes[0], 'mode') : 'mode';
  }

  get needsModeVariable(): boolean {
    return this.modes.length > 1;
  }

  /** A test of the code's mode, which is `true` or `false` where its role decides. */
  modeHas(property: 'checks' | 'orders' | 'fenced'): string {
    if (this.modes.every((mode) => mode[property])) return 'true';
    return this.modes.some((mode) => mode[property]) ? `mode.${property}` : 'false';
  }

  get modeIsLibrary(): string {
    return this.modes.includes(Mode.library) ? 'mode.checks' : 'false';
  }

  classConstant(cls: JavaClass): string {
    return this.out.constant(cls, cls.name.slice(cls.name.lastIndexOf('/') + 1));
  }

  /** Writes a statement under a condition, which may be the constant `true` or `false`. */
  when(condition: string, statement: () => string): void {
    if (condition === 'true') this.out.line(statement());
    else if (condition !== 'false') this.out.line(`if (${condition}) ${statement()}`);
  }

  /** A statement that hands the call to the interpreter. */
  exit(point: ExitPoint): string {
    const epilogue = this.loop?.epilogue ?? [];
    const handOver = this.handOver(point);
    return epilogue.length === 0 ? handOver : `{ ${epilogue.join(' ')} ${handOver} }`;
  }

  private handOver({ instruction, locals, stack, awaiting, onTaken }: ExitPoint): string {
    const localSlots = slotsIn(locals);
    const { stackBase, signature } = this.code;
    const slots = [...localSlots, ...stack.map((_, depth) => stackBase + depth)];
    const exit: Exit = {
      instruction,
      slots,
      top: stackBase + stack.length,
      awaiting: awaiting ?? null,
      onTaken: onTaken ?? null,
    };
    const values = [
      this.out.constant(exit, `exit${instruction.pc}`),
      ...localSlots.map((slot) => `l${slot}`),
      ...stack,
    ];
    if (this.isLoop) return `return handBack(frame, ${values.join(', ')});`;
    const call = `leave(thread, caller, ${values.join(', ')})`;
    return `return ${RESULT_FORMS[signature.resultKind]?.(call) ?? `${call} | 0`};`;
  }

  /** A statement that leaves the current instruction, and all that follows, to the interpreter. */
  retry(onTaken?: ExitPoint['onTaken']): string {
    const { instruction } = this;
    return this.exit({
      instruction,
      locals: this.liveness.at(instruction.pc),
      stack: this.stackBefore,
      onTaken,
    });
  }

  /** The same, for an instruction that is sure to throw: only its operands and handlers need values. */
  failure(): string {
    const { instruction } = this;
    const operands = this.stackBefore.slice(this.stack.slots.length);
    return this.exit({
      instruction,
      locals: this.liveness.inHandlersOf(instruction.pc),
      stack: operands,
    });
  }

  /** A statement that throws, from the current instruction, what the JavaScript variable `error` holds. */
  raise(error: string): string {
    const { instruction } = this;
    return this.exit({
      instruction,
      locals: this.liveness.inHandlersOf(instruction.pc),
      stack: [error],
      onTaken: raiseTop,
    });
  }

  /** Returns a variable that gets the expression's value when this instruction first runs in a call. */
  oncePerCall(prefix: string, expression: string): string {
    const name = prefix + this.instruction.pc;
    this.out.declare(name, 'null');
    this.out.line(`if (${name} === null) ${name} = ${expression};`);
    return name;
  }

  /** Call this after the operands are popped. `also` are further conditions under which it throws. */
  requireNonNull(name: string, ...also: string[]): void {
    const conditions = this.stack.nonNull.has(name) ? also : [`${name} === null`, ...also];
    if (conditions.length > 0) this.out.line(`if (${conditions.join(' || ')}) ${this.failure()}`);
    this.stack.nonNull.add(name);
  }

  requireInitialized(cls: JavaClass): void {
    if (cls.state === ClassState.Initialized && cls.initializationEdges.length === 0) return;
    const name = this.classConstant(cls);
    // Being admitted can acquire, which would close the sweeps that a steady loop relies on.
    const refused = this.loop === null ? ` && !initializer.admits(thread, ${name})` : '';
    this.out.line(`if (${name}.readyFor !== thread${refused}) ${this.retry()}`);
  }

  /** Counts a synchronization. The interpreter takes over if it ends the slice, or if `failure` holds. */
  spendSynchronization(failure = 'false', exit = (): string => this.retry()): void {
    const orders = this.modeHas('orders');
    const reasons = [allOf(orders, 'thread.synchronizations <= 0'), failure].filter(
      (each) => each !== 'false',
    );
    this.when(reasons.join(' || ') || 'false', exit);
    this.when(orders, () => 'thread.synchronizations--;');
  }
}
