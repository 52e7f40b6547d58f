/** The state of compiling one method or loop, which the writers of each kind of instruction share. */
import type { FieldGroup } from '../../instrumentation/filters/span/field-group.js';
import { Mode } from '../../instrumentation/events/mode.js';
import type { Site } from '../../instrumentation/events/place.js';
import { SitePath } from '../../instrumentation/events/site-path.js';
import type { Kind } from '../classfile/descriptors.js';
import type { Code } from '../code/code.js';
import type { Instruction } from '../code/instruction.js';
import type { DirectCall } from '../code/links.js';
import { type Liveness, type SlotSet, slotsIn } from '../code/liveness.js';
import type { Frame } from '../interpreter/frame.js';
import { ClassState, type JavaClass } from '../loading/java-class.js';
import type { Callable } from '../loading/method.js';
import type { Vm } from '../vm.js';
import { Activation } from './activation.js';
import { allOf } from './conditions.js';
import type { Exit } from './exits.js';
import { Facts } from './facts.js';
import type { InlinedTree } from './inlining.js';
import { OperandStack } from './operand-stack.js';
import { SourceWriter } from './source-writer.js';
import type { TightLoop } from './tight-loop.js';

export interface TranslationHooks {
  /** The code calls `target`, which V8 can inline only if it is compiled first. */
  willCall(target: Callable): void;
  /** The code had to leave where it would not if it were compiled now. */
  wasOutdated(): void;
}

export interface ExitPoint {
  readonly instruction: Instruction;
  readonly locals: SlotSet;
  readonly stack: readonly string[];
  readonly awaiting?: Kind;
  readonly onTaken?: (frame: Frame) => void;
}

/** The checks that a further access to `holder` may join. */
export interface OpenGroup {
  readonly holder: string;
  readonly group: FieldGroup;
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

export class Translation {
  readonly out = new SourceWriter();
  readonly vm: Vm;
  readonly root: Activation;
  /** The method that `instruction` belongs to. */
  activation: Activation;
  instruction: Instruction;
  stack = new OperandStack([]);
  facts = new Facts();
  /** The loop that is being written, if it is a tight one. */
  loop: TightLoop | null = null;
  /** Any event, and any way out of the code, closes it. */
  openGroup: OpenGroup | null = null;
  /** The class of each new object whose first checks may be made without it. */
  readonly newObjects = new Map<string, JavaClass>();
  /** The operand stack as it was before `instruction`. */
  private stackBefore: readonly string[] = [];

  constructor(
    tree: InlinedTree,
    /** Whether this is a loop entered from a running frame, and no whole method. */
    readonly isLoop: boolean,
    readonly hooks: TranslationHooks,
  ) {
    this.vm = tree.code.method.owner.vm;
    this.root = this.activation = new Activation(tree, null, '');
    this.instruction = tree.code.enter;
  }

  get code(): Code {
    return this.activation.code;
  }

  get liveness(): Liveness {
    return this.activation.liveness;
  }

  begin(instruction: Instruction): void {
    this.instruction = instruction;
    this.stackBefore = [...this.stack.slots];
  }

  /** The place of the current instruction. */
  get place(): string {
    return this.placeOf([...this.activation.callSites, this.instruction.site]);
  }

  /** The place from which the current method was called. */
  get caller(): string {
    return this.placeOf(this.activation.callSites);
  }

  private placeOf(sites: readonly Site[]): string {
    const { out, instruction } = this;
    if (sites.length === 0) return 'caller';
    if (sites.length === 1) return `caller.child(${out.constant(sites[0], 'site')})`;
    return `${out.constant(new SitePath(sites), `path${instruction.pc}`)}.from(caller)`;
  }

  get mode(): string {
    return this.activation.mode;
  }

  /** Gives the current method's mode a name. `callerMode` is the JavaScript for its caller's. */
  declareMode(callerMode: string): void {
    const { activation, out } = this;
    const { modes, call, code } = activation;
    if (modes.length === 1) activation.mode = out.constant(modes[0], 'mode');
    else if (call?.caller.modes.every((mode) => mode.callees[code.role] === mode))
      activation.mode = callerMode;
    else activation.mode = out.temporary(`${callerMode}.callees[${code.role}]`, 'mode');
  }

  /** A test of the code's mode, which is `true` or `false` where its role decides. */
  modeHas(property: 'checks' | 'orders' | 'fenced'): string {
    const { modes } = this.activation;
    if (modes.every((mode) => mode[property])) return 'true';
    // V8 would test a bare property for each kind of value that counts as false.
    return modes.some((mode) => mode[property]) ? `${this.mode}.${property} === true` : 'false';
  }

  get modeIsLibrary(): string {
    return this.activation.modes.includes(Mode.library) ? this.modeHas('checks') : 'false';
  }

  classConstant(cls: JavaClass): string {
    return this.out.constant(cls, cls.name.slice(cls.name.lastIndexOf('/') + 1));
  }

  pushNonNull(name: string): void {
    this.stack.push('L', name);
    this.facts.nonNull.add(name);
  }

  /** Pushes the current load's result in place of its operands, if a steady loop has it already. */
  reusesLoad(kind: Kind, operandSlots: number): boolean {
    const known = this.loop?.steady?.knownResult(this.instruction);
    const { enabled, groupsChecks, listeners } = this.vm.pipeline;
    // The load's event would be a repeat, which must then be one that nobody hears of.
    if (known === undefined || (enabled && !groupsChecks) || listeners !== null) return false;
    this.stack.popSlots(operandSlots);
    this.stack.push(kind, known.low, known.high);
    return true;
  }

  /** Writes a statement under a condition, which may be the constant `true` or `false`. */
  when(condition: string, statement: () => string): void {
    if (condition === 'true') this.out.line(statement());
    else if (condition !== 'false') this.out.line(`if (${condition}) ${statement()}`);
  }

  /** The code that has just been written may release, or let another thread run. */
  endSpan(): void {
    this.openGroup = null;
    this.facts.endSpan();
  }

  /** A statement that hands the call to the interpreter. */
  exit(point: ExitPoint): string {
    this.openGroup = null;
    const handOver = this.handOver(point);
    return this.loop === null ? handOver : this.loop.leave(handOver, this.facts);
  }

  private handOver(point: ExitPoint): string {
    const values: string[] = [];
    const exit = describeFrames(this.activation, point, null, values);
    const list = [this.out.constant(exit, `exit${point.instruction.pc}`), ...values].join(', ');
    this.out.settle(list);
    if (this.isLoop) return `return handBack(frame, ${list});`;
    const call = `leave(thread, caller, ${list})`;
    return `return ${RESULT_FORMS[this.root.code.signature.resultKind]?.(call) ?? `${call} | 0`};`;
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

  /** The same, for an instruction that had not been linked. */
  retryUnlinked(): string {
    const { instruction, hooks } = this;
    return this.retry(() => instruction.link !== null && hooks.wasOutdated());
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

  /** Call this after the operands are popped. `also` are further conditions under which it throws. */
  requireNonNull(name: string, ...also: string[]): void {
    const conditions = this.facts.nonNull.has(name) ? also : [`${name} === null`, ...also];
    if (conditions.length > 0) this.out.line(`if (${conditions.join(' || ')}) ${this.failure()}`);
    this.facts.nonNull.add(name);
  }

  requireInitialized(cls: JavaClass): void {
    if (cls.state === ClassState.Initialized && cls.initializationEdges.length === 0) return;
    const name = this.classConstant(cls);
    // Being admitted can acquire, which would close the sweeps that a steady loop relies on.
    const refused = this.loop?.steady ? '' : ` && !initializer.admits(thread, ${name})`;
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

/** Returns the exit of the outermost method, and puts the values of all the frames in `values`. */
function describeFrames(
  activation: Activation,
  { instruction, locals, stack, awaiting, onTaken }: ExitPoint,
  callee: Exit | null,
  values: string[],
): Exit {
  const localSlots = slotsIn(locals);
  const { stackBase } = activation.code;
  const exit: Exit = {
    instruction,
    slots: [...localSlots, ...stack.map((_, depth) => stackBase + depth)],
    top: stackBase + stack.length,
    awaiting: awaiting ?? null,
    onTaken: onTaken ?? null,
    callee,
  };
  values.unshift(...localSlots.map((slot) => activation.local(slot)), ...stack);
  const { call } = activation;
  if (call === null) return exit;
  const atCall = {
    instruction: call.instruction,
    locals: call.caller.liveness.at(call.instruction.pc),
    stack: call.stack,
    awaiting: (call.instruction.link as DirectCall).signature.resultKind,
  };
  return describeFrames(call.caller, atCall, exit, values);
}
