import { Role } from '../../instrumentation/events/mode.js';
import { Flag } from '../classfile/access-flags.js';
import {
  type CodeAttribute,
  covers,
  type ExceptionHandler,
  readCode,
} from '../classfile/attributes.js';
import type { Frame } from '../interpreter/frame.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Entry, Method } from '../loading/method.js';
import { decode } from './decode.js';
import { callsFence } from './fence-calls.js';
import { ENTER } from './forms.js';
import { Instruction } from './instruction.js';
import type { Liveness } from './liveness.js';
import type { Signature } from './signature.js';

/** A frame of more slots is large. javac makes few with a tenth of this. */
const LARGE_FRAME_SLOTS = 1000;

/** Takes over a frame at a loop's head, and hands it back where the loop is left. */
export type LoopEntry = (frame: Frame) => void;

export interface Loop {
  /** Repeats left before it is compiled. */
  countdown: number;
  entry: LoopEntry | null;
}

/**
 * A method's bytecode, and what running it has shown. A frame's slots are the locals, then the
 * receiver or class that a synchronized method or freezing constructor needs at its end, then the
 * operand stack.
 */
export class Code {
  readonly attribute: CodeAttribute;
  readonly signature: Signature;
  readonly role: Role;
  readonly isApplication: boolean;
  readonly isSynchronized: boolean;
  /** Whether it is a constructor that ends by freezing final fields. */
  readonly freezes: boolean;
  readonly mayLeakFinalFields: boolean;
  /** Whether it is application code that calls a fence: see `fence-calls.ts`. */
  readonly callsFence: boolean;
  readonly selfSlot: number;
  readonly stackBase: number;
  readonly slotCount: number;
  readonly enter: Instruction;
  /** See `interpretedEntry`. */
  interpretedEntry: Entry | null = null;
  siteCount = 0;
  /** See `livenessOf`. */
  liveness: Liveness | null | undefined = undefined;
  /** The accesses whose check an earlier one in the same span has made: see `spans/`. */
  covered: ReadonlySet<number> | null = null;
  /** The classes whose code went into `covered`, or into what it was compiled to. */
  reliesOn: Set<JavaClass> | null = null;
  /** By the pc of their head. */
  loops: Map<number, Loop> | null = null;
  private inOrder: readonly Instruction[] | null = null;
  private readonly instructions: (Instruction | undefined)[];

  /** `countdown` is the number of calls left before it is compiled. */
  constructor(
    readonly method: Method,
    public countdown: number,
  ) {
    this.attribute = readCode(method.info);
    this.signature = method.signature;
    this.role = method.role;
    this.isApplication = this.role === Role.Application;
    this.isSynchronized = method.has(Flag.synchronized) && method.name !== '<clinit>';
    this.freezes = method.freezes;
    this.mayLeakFinalFields = method.mayLeakFinalFields;
    this.selfSlot = this.attribute.maxLocals;
    this.stackBase = this.selfSlot + 1;
    this.slotCount = this.stackBase + this.attribute.maxStack;
    this.instructions = new Array<Instruction | undefined>(this.attribute.bytes.length);
    this.enter = new Instruction(this, 0, {
      form: ENTER,
      length: 0,
      operand: 0,
      extra: 0,
      cases: null,
    });
    this.callsFence = this.isApplication && callsFence(this);
  }

  relyOn(cls: JavaClass): void {
    (this.reliesOn ??= new Set()).add(cls);
  }

  get hasLargeFrame(): boolean {
    return this.slotCount > LARGE_FRAME_SLOTS;
  }

  at(pc: number): Instruction {
    return (this.instructions[pc] ??= new Instruction(this, pc, decode(this.attribute.bytes, pc)));
  }

  allInstructions(): readonly Instruction[] {
    if (this.inOrder !== null) return this.inOrder;
    const instructions = [];
    for (let pc = 0; pc < this.attribute.bytes.length; pc = this.at(pc).nextPc)
      instructions.push(this.at(pc));
    return (this.inOrder = instructions);
  }

  decodedInstructions(): Instruction[] {
    return this.instructions.filter((each) => each !== undefined);
  }

  forgetSteps(): void {
    for (const instruction of this.decodedInstructions()) instruction.forgetStep();
  }

  handlersAt(pc: number): ExceptionHandler[] {
    return this.attribute.handlers.filter((handler) => covers(handler, pc));
  }
}
