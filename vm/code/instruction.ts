import type { FieldKey, Value } from '../heap/values.js';
import type { Frame } from '../interpreter/frame.js';
import type { Code } from './code.js';
import type { Decoded } from './decode.js';
import type { Form } from './forms.js';
import type { Link } from './links.js';
import { MethodSite } from './method-site.js';

/**
 * Runs an instruction and returns the next. Null has the interpreter look at the frame, which has
 * returned, is unwinding, or goes on at `frame.instruction`, as after a backward jump or a link.
 */
export type Step = (frame: Frame, instruction: Instruction) => Instruction | null;

/** The forms that the interpreter's loop runs itself, without calling a step: see `quick-forms.ts`. */
export enum Quick {
  None,
  Enter,
  Push,
  Load,
  Store,
  Duplicate,
  Pop,
  Jump,
  IfEqualsDatum,
  IfNegative,
  IfPositive,
  IfSame,
  IfLess,
  IfGreater,
  GetField,
  PutField,
  CheckCast,
  CallDirect,
  CallVirtual,
  Return,
}

/** An instruction is decoded when control first reaches it, and linked when it first runs. */
export class Instruction implements Decoded {
  readonly form: Form;
  readonly operand: number;
  readonly extra: number;
  readonly cases: ReadonlyMap<number, number> | null;
  readonly length: number;
  /** The interpreter's, once the instruction has run. */
  step: Step | null = null;
  /** What its constant pool reference resolved to. */
  link: Link | null = null;
  quick = Quick.None;
  /** A quick form's constant, or its field's key. */
  datum: Value | FieldKey = null;
  /** The modes, as bits, in which its quick form must leave the work to its step. */
  slowModes = 0;
  /** Where its quick form goes on: if its test holds, and otherwise. */
  taken: Instruction = this;
  untaken: Instruction = this;
  private following: Instruction | null = null;
  private knownSite: MethodSite | null = null;

  constructor(
    readonly code: Code,
    readonly pc: number,
    decoded: Decoded,
  ) {
    this.form = decoded.form;
    this.operand = decoded.operand;
    this.extra = decoded.extra;
    this.cases = decoded.cases;
    this.length = decoded.length;
  }

  get nextPc(): number {
    return this.pc + this.length;
  }

  get next(): Instruction {
    return this.following ?? (this.following = this.code.at(this.nextPc));
  }

  /** Has the interpreter pick its step anew. */
  forgetStep(): void {
    this.step = null;
    this.quick = Quick.None;
  }

  get site(): MethodSite {
    return (
      this.knownSite ??
      (this.knownSite = new MethodSite(this.code.method, this.pc, this.code.siteCount++))
    );
  }
}
