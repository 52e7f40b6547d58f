/**
 * An innermost loop that neither calls nor synchronizes. V8 moves invariant loads and tests out of a
 * loop only if none of the loop's code has yet to run, so every way out is a bare `break`, to code
 * that stands after the loop. Nothing else looks at the slice's steps, so a variable holds them.
 */
import { Op } from '../code/forms.js';
import type { Instruction } from '../code/instruction.js';
import { OperationCall } from '../code/links.js';
import type { Constant } from '../linking/constants.js';
import type { Field } from '../loading/field.js';
import type { Block } from './control-flow.js';
import type { Facts } from './facts.js';
import type { InlinedTree } from './inlining.js';
import type { SourceWriter } from './source-writer.js';
import type { SteadyLoop } from './steady-loop.js';

/** What never synchronizes. Fields and calls are looked at more closely. */
const QUIET = new Set([
  ...[Op.Constant, Op.Load, Op.Store, Op.Increment, Op.Shuffle, Op.Operation],
  ...[Op.If, Op.Goto, Op.Switch, Op.ArrayLength, Op.ArrayLoad, Op.ArrayStore, Op.Return, Op.Throw],
  ...[Op.CheckCast, Op.InstanceOf, Op.New],
]);
const FIELD_ACCESSES = new Set([Op.GetField, Op.PutField, Op.GetStatic, Op.PutStatic]);

/** An instruction that is not linked is a way out of the loop. */
function isQuiet(instruction: Instruction, tree: InlinedTree): boolean {
  const { form, link } = instruction;
  const callee = tree.callees.get(instruction);
  if (callee !== undefined) return isQuietMethod(callee);
  if (FIELD_ACCESSES.has(form.op)) return !(link as Field | null)?.isVolatile;
  if (form.op === Op.MonitorEnter || form.op === Op.MonitorExit) return false;
  if (form.op === Op.LoadConstant) return (link as Constant | null)?.linked === undefined;
  return QUIET.has(form.op) || link === null || link instanceof OperationCall;
}

function isQuietMethod(tree: InlinedTree): boolean {
  const { code } = tree;
  if (code.isSynchronized || code.freezes) return false;
  return code.allInstructions().every((each) => isQuiet(each, tree));
}

export class TightLoop {
  steady: SteadyLoop | null = null;
  /** The variable that stands in for `thread.steps`. */
  readonly steps: string;
  private readonly waysOut: string[] = [];

  private constructor(readonly header: Block) {
    this.steps = `steps${header.pc}`;
  }

  static of(header: Block, tree: InlinedTree): TightLoop | null {
    const isTight = [...(header.loop as Set<Block>)].every(
      (block) =>
        (block === header || block.loop === null) &&
        block.instructions.every((each) => isQuiet(each, tree)),
    );
    return isTight ? new TightLoop(header) : null;
  }

  /** Returns a statement that leaves the loop, and then runs `statement`, which must not end normally. */
  leave(statement: string, facts: Facts): string {
    const epilogue = [`thread.steps = ${this.steps};`, ...(this.steady?.epilogue(facts) ?? [])];
    return `break ${this.label(this.waysOut.push([...epilogue, statement].join(' ')) - 1)};`;
  }

  write(out: SourceWriter, writeLoop: () => void): void {
    const labels = (): string[] => this.waysOut.map((_, index) => `${this.label(index)}: {`);
    out.line(`var ${this.steps} = thread.steps | 0;`);
    out.lateLine(() => labels().reverse().join(' '));
    out.hoists = true;
    writeLoop();
    out.hoists = false;
    for (const statement of this.waysOut) out.line(`} ${statement}`);
  }

  private label(index: number): string {
    return `out${this.header.pc}_${index}`;
  }
}
