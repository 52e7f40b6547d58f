/**
 * Writes a control-flow graph as nested loops and labelled blocks, which V8 optimizes as it does
 * hand-written code. The method is that of Ramsey, "Beyond Relooper" (2022): follow the dominator tree.
 */
import { branchTargets } from '../code/decode.js';
import { Op } from '../code/forms.js';
import type { Instruction } from '../code/instruction.js';
import { type Operation, substitute } from '../code/operations.js';
import type { Frame } from '../interpreter/frame.js';
import { needsLink } from '../linking/instruction-linker.js';
import { type Block, ControlFlow } from './control-flow.js';
import { WRITERS } from './instruction-writer.js';
import { OperandStack } from './operand-stack.js';
import { numberLiteral } from './source-writer.js';
import { SteadyLoop } from './steady-loop.js';
import type { Translation } from './translation.js';
import { popOperands } from './value-writers.js';

function isUnlinked({ form: { op }, link }: Instruction): boolean {
  return link === null && needsLink(op) && op !== Op.CheckCast && op !== Op.InstanceOf;
}

function suspend({ thread }: Frame): void {
  thread.suspend();
}

export class BodyWriter {
  private readonly flow: ControlFlow;
  /** How deep the operand stack is at each block that takes it in the variables `s0`, `s1`... */
  private readonly depths = new Map<Block, number>();
  /** What is not null anywhere in the method. */
  private readonly neverNull: readonly string[];

  constructor(
    private readonly translation: Translation,
    instructions: readonly Instruction[],
    entryPc: number,
  ) {
    const { code } = translation;
    this.flow = new ControlFlow(code, instructions, {
      entryPc,
      compiles: (each) => this.compiles(each),
    });
    const keepsThis =
      !code.method.isStatic &&
      !instructions.some(({ form, operand }) => form.op === Op.Store && operand === 0);
    this.neverNull = keepsThis ? ['l0'] : [];
  }

  write(stackDepth: number): void {
    this.depths.set(this.flow.entry, stackDepth);
    this.writeTree(this.flow.entry);
  }

  /** A compiled loop returns through the interpreter, whose frame it is. */
  private compiles(instruction: Instruction): boolean {
    const { op } = instruction.form;
    return (
      !isUnlinked(instruction) && op !== Op.Throw && !(op === Op.Return && this.translation.isLoop)
    );
  }

  private writeTree(block: Block): void {
    const { translation } = this;
    const depth = this.depths.get(block);
    if (depth !== undefined) {
      const slots = Array.from({ length: depth }, (_, index) => `s${index}`);
      translation.stack = new OperandStack(slots, new Set(this.neverNull));
    }
    const writeOwn = (): void => this.writeBefore(block.merges, () => this.writeBlock(block));
    if (block.loop === null) writeOwn();
    else this.writeBefore(block.afterLoop, () => this.writeLoop(block, writeOwn));
  }

  private writeLoop(header: Block, writeBody: () => void): void {
    const { translation } = this;
    const { out, stack, vm } = translation;
    const hasSweeps = vm.pipeline.inlinesSweeps && translation.modeHas('checks') !== 'false';
    const loop = hasSweeps && stack.slots.length === 0 ? SteadyLoop.of(header) : null;
    if (loop === null) return out.nest(`loop${header.pc}: for (;;)`, writeBody);
    const atHeader = stack.copy();
    translation.loop = loop;
    out.nest(`loop${header.pc}: for (let ${loop.flag} = false; ; )`, () => {
      out.nest(`if (!${loop.flag})`, writeBody);
      loop.isSteady = true;
      translation.stack = atHeader;
      if (loop.strides.size > 0) out.nest(`steadyLoop${header.pc}: for (;;)`, writeBody);
    });
    translation.loop = null;
  }

  /** Each follower comes just after the end of a labelled block around all that precedes it. */
  private writeBefore(followers: readonly Block[], writeInner: () => void): void {
    const { out } = this.translation;
    for (const follower of followers.toReversed()) out.open(`to${follower.pc}:`);
    writeInner();
    for (const follower of followers) {
      out.close();
      this.writeTree(follower);
    }
  }

  private writeBlock(block: Block): void {
    const { translation } = this;
    for (const instruction of block.instructions) {
      translation.begin(instruction);
      if (!this.compiles(instruction)) {
        const onTaken = isUnlinked(instruction)
          ? (): void => translation.hooks.reachedUnlinked(instruction)
          : undefined;
        return translation.out.line(translation.retry(onTaken));
      }
      WRITERS[instruction.form.op]?.(translation);
    }
    this.writeBranch(block, translation.instruction);
  }

  private writeBranch(block: Block, last: Instruction): void {
    const { translation } = this;
    const { op, operation } = last.form;
    if (op === Op.Return) return;
    if (op === Op.Switch) return this.writeSwitch(block, last);
    if (op === Op.If) {
      const condition = substitute(
        (operation as Operation).low,
        popOperands(translation, operation as Operation),
      );
      translation.out.nest(`if (${condition})`, () =>
        this.writeSideEdge(block, last, last.operand),
      );
    }
    this.writeEdge(block, last, op === Op.Goto ? last.operand : last.nextPc);
  }

  private writeSwitch(block: Block, instruction: Instruction): void {
    const { out, stack } = this.translation;
    const cases = [...(instruction.cases ?? [])];
    out.nest(`switch (${stack.popSlot()})`, () => {
      for (const target of branchTargets(instruction)) {
        const labels = cases
          .filter(([, pc]) => pc === target)
          .map(([key]) => `case ${numberLiteral(key)}:`);
        out.nest(target === instruction.operand ? 'default:' : labels.join(' '), () =>
          this.writeSideEdge(block, instruction, target),
        );
      }
    });
  }

  /** An edge after which another leaves the same block, from the same state. */
  private writeSideEdge(from: Block, branch: Instruction, pc: number): void {
    const { stack } = this.translation;
    this.translation.stack = stack.copy();
    this.writeEdge(from, branch, pc);
    this.translation.stack = stack;
  }

  private writeEdge(from: Block, branch: Instruction, pc: number): void {
    const { translation } = this;
    const { out, code, liveness, stack } = translation;
    const point = { instruction: code.at(pc), locals: liveness.at(pc), stack: stack.slots };
    if (pc <= branch.pc)
      out.line(`if (--thread.steps < 0) ${translation.exit({ ...point, onTaken: suspend })}`);
    const target = this.flow.blockAt(pc);
    const retreats = target !== undefined && target.order <= from.order;
    // The target is outside the compiled loop, or is a second way into a loop.
    if (target === undefined || (retreats && !target.dominates(from)))
      return out.line(translation.exit(point));
    if (target.labelled || target.loop !== null) this.passStackTo(target);
    if (retreats || target.labelled) this.writeJump(target, retreats);
    else this.writeTree(target);
  }

  private writeJump(target: Block, retreats: boolean): void {
    const { out, loop } = this.translation;
    const repeats = loop?.header === target;
    if (loop?.isSteady && repeats) return out.line(`continue steadyLoop${target.pc};`);
    if (repeats) out.line(`${loop.flag} = ${loop.condition};`);
    else if (loop !== null && !loop.header.loop?.has(target))
      loop.epilogue.forEach((line) => out.line(line));
    out.line(retreats ? `continue loop${target.pc};` : `break to${target.pc};`);
  }

  private passStackTo(target: Block): void {
    const { out, stack } = this.translation;
    this.depths.set(target, stack.slots.length);
    const sources = stack.slots.map((entry, index) =>
      /^s\d/.test(entry) && entry !== `s${index}` ? out.temporary(entry) : entry,
    );
    sources.forEach((source, index) => {
      if (source !== `s${index}`) out.line(`s${index} = ${source};`);
    });
  }
}
