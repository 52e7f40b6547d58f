/** A method's instructions, and the ways in which control can pass between them. */
import { type CodeAttribute, covers, readCode } from '../classfile/attributes.js';
import { decodeAll, type Decoded, successorPcs } from '../code/decode.js';
import { Op } from '../code/forms.js';
import type { Method } from '../loading/method.js';

export class MethodGraph {
  readonly code: CodeAttribute;
  /** By pc, in rising order. */
  readonly instructions: ReadonlyMap<number, Decoded>;

  constructor(readonly method: Method) {
    this.code = readCode(method.info);
    this.instructions = decodeAll(this.code.bytes);
  }

  at(pc: number): Decoded {
    return this.instructions.get(pc) as Decoded;
  }

  /** The pcs of the instructions of these forms. */
  find(...ops: Op[]): number[] {
    return [...this.instructions.keys()].filter((pc) => ops.includes(this.at(pc).form.op));
  }

  /** Without exceptions. A branch gives its target first, and a subroutine is stepped over. */
  successors(pc: number): number[] {
    const instruction = this.at(pc);
    const successors = instruction.form.op === Op.Ret ? [] : successorPcs(instruction, pc);
    return successors.filter((next) => this.instructions.has(next));
  }

  handlers(pc: number): number[] {
    return this.code.handlers
      .filter((each) => covers(each, pc) && this.instructions.has(each.handler))
      .map(({ handler }) => handler);
  }

  /** Everything that can run from `starts` on without passing `barrier`. */
  reachable(starts: readonly number[], barrier = -1): Set<number> {
    const reached = new Set(starts.filter((pc) => pc !== barrier));
    for (const pc of reached) {
      for (const next of [...this.successors(pc), ...this.handlers(pc)]) {
        if (next !== barrier) reached.add(next);
      }
    }
    return reached;
  }

  after(pc: number, barrier = -1): Set<number> {
    return this.reachable(this.successors(pc), barrier);
  }
}
