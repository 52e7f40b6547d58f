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

  get site(): MethodSite {
    return (
      this.knownSite ??
      (this.knownSite = new MethodSite(this.code.method, this.pc, this.code.siteCount++))
    );
  }
}
