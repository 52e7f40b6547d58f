/**
 * Writes a control-flow graph as nested loops and labelled blocks, which V8 optimizes as it does
 * hand-written code. The method is that of Ramsey, "Beyond Relooper" (2022): follow the dominator tree.
 */
import type { Kind } from '../classfile/descriptors.js';
import { branchTargets } from '../code/decode.js';
import { Op } from '../code/forms.js';
import type { Instruction } from '../code/instruction.js';
import { slotsIn } from '../code/liveness.js';
import { fusedCondition, type Operation, substitute } from '../code/operations.js';
import type { Frame } from '../interpreter/frame.js';
import { needsLink } from '../linking/instruction-linker.js';
import type { Activation } from './activation.js';
import { type Block, ControlFlow } from './control-flow.js';
import { Facts } from './facts.js';
import { inlineCall } from './inlined-call-writer.js';
import { WRITERS } from './instruction-writer.js';
import { OperandStack } from './operand-stack.js';
import { numberLiteral } from './source-writer.js';
import { SteadyLoop } from './steady-loop.js';
import { TightLoop } from './tight-loop.js';
import type { Translation } from './translation.js';
import { popOperands } from './value-writers.js';

/** What tells V8 that a variable holds a number, which it then need not box on each iteration. */
const NUMBER_FORMS: Readonly<Partial<Record<Kind, (name: string) => string>>> = {
  I: (name) => `${name} |= 0;`,
  J: (name) => `${name} |= 0;`,
  F: (name) => `${name} = +${name};`,
  D: (name) => `${name} = +${name};`,
};

function isUnlinked({ form: { op }, link }: Instruction): boolean {
  return link === null && needsLink(op) && op !== Op.CheckCast && op !== Op.InstanceOf;
}

function suspend({ thread }: Frame): void {
  thread.suspend();
}

/** By slot, the kind of what a loop assigns to it. `V` if that varies, or is half of a double. */
function assignedKinds(header: Block): Map<number, Kind> {
  const kinds = new Map<number, Kind>();
  const note = (slot: number, kind: Kind): unknown =>
    kinds.set(slot, (kinds.get(slot) ?? kind) === kind ? kind : 'V');
  for (const { form, operand } of [...(header.loop ?? [])].flatMap((each) => each.instructions)) {
    if (form.op !== Op.Store && form.op !== Op.Increment) continue;
    note(operand, form.kind);
    if (form.slots === 2) note(operand + 1, form.kind === 'J' ? 'J' : 'V');
  }
  return kinds;
}

/** The condition of a block's last two instructions, if they are a comparison and its test. */
function fusedEnding({ instructions }: Block): Operation | undefined {
  const [comparison, test] = instructions.slice(-2).map(({ form }) => form.operation);
  return comparison && test ? fusedCondition(comparison, test) : undefined;
}

export class BodyWriter {
  private readonly activation: Activation;
  private readonly flow: ControlFlow;
  /** How deep the operand stack is at each block that takes it in variables. */
  private readonly depths = new Map<Block, number>();
  /** What holds on each edge that has been written to a labelled block. */
  private readonly arrivals = new Map<Block, Facts[]>();

  /** Writes the translation's current method. */
  constructor(
    private readonly translation: Translation,
    entryPc: number,
  ) {
    const { code } = (this.activation = translation.activation);
    this.flow = new ControlFlow(code, code.allInstructions(), {
      entryPc,
      compiles: (each) => this.compiles(each),
    });
  }

  write(stackDepth: number): void {
    const { code, facts } = this.translation;
    const assignsThis = ({ form, operand }: Instruction): boolean =>
      form.op === Op.Store && operand === 0;
    if (!code.method.isStatic && !code.allInstructions().some(assignsThis))
      facts.nonNull.add(this.activation.local(0));
    this.depths.set(this.flow.entry, stackDepth);
    this.writeTree(this.flow.entry);
  }

  /** A compiled loop returns through the interpreter, whose frame it is. */
  private compiles(instruction: Instruction): boolean {
    const { op } = instruction.form;
    if (op === Op.Return) return !this.translation.isLoop || this.activation.call !== null;
    return !isUnlinked(instruction) && op !== Op.Throw;
  }

  private writeTree(block: Block): void {
    const { translation, activation } = this;
    const depth = this.depths.get(block);
    if (depth !== undefined) {
      const slots = Array.from({ length: depth }, (_, index) => activation.stackVariable(index));
      translation.stack = new OperandStack(slots);
    }
    const writeOwn = (): void => this.writeBefore(block.merges, () => this.writeBlock(block));
    if (block.loop === null) writeOwn();
    else this.writeBefore(block.afterLoop, () => this.writeLoop(block, writeOwn));
  }

  private writeLoop(header: Block, writeBody: () => void): void {
    const { translation, activation } = this;
    const { out, stack, liveness, vm } = translation;
    const kinds = assignedKinds(header);
    for (const slot of slotsIn(liveness.at(header.pc))) {
      const form = NUMBER_FORMS[kinds.get(slot) ?? 'V'];
      if (form !== undefined) out.line(form(activation.local(slot)));
    }
    const changing = new Set([
      ...[...kinds.keys()].map((slot) => activation.local(slot)),
      ...stack.slots,
    ]);
    translation.facts.retain((name) => !changing.has(name));
    translation.endSpan();
    const loop = TightLoop.of(header, activation.tree);
    if (loop === null) return out.nest(`loop${header.pc}: for (;;)`, writeBody);
    const { enabled, inlinesSweeps } = vm.pipeline;
    if ((inlinesSweeps || !enabled) && stack.slots.length === 0)
      loop.steady = SteadyLoop.of(header, activation.tree);
    translation.loop = loop;
    loop.write(out, () => this.writeCopies(loop, writeBody));
    translation.loop = null;
  }

  private writeCopies({ header, steady }: TightLoop, writeBody: () => void): void {
    const { translation } = this;
    const { out } = translation;
    const writeGeneral = (): void => out.nest(`loop${header.pc}: for (;;)`, writeBody);
    if (steady === null) return writeGeneral();
    out.nest(`toSteady${header.pc}:`, writeGeneral);
    if (steady.condition === 'false') return;
    out.lateLine(() => steady.prologue.join(' '));
    steady.isSteady = true;
    const facts = Facts.common(steady.atLatches).retain((name) => steady.stepOf(name) === 0);
    const writeTurn = (): void => {
      translation.stack = new OperandStack([]);
      translation.facts = facts.copy();
      out.nest(`turn${header.pc}:`, writeBody);
      out.line(`${steady.turns} = (${steady.turns} + 1) | 0;`);
    };
    out.nest('for (;;)', () => {
      for (let turn = 0; turn < steady.unrolling; turn++) writeTurn();
    });
  }

  /** Each follower comes just after the end of a labelled block around all that precedes it. */
  private writeBefore(followers: readonly Block[], writeInner: () => void): void {
    const { translation } = this;
    for (const follower of followers.toReversed()) {
      this.arrivals.set(follower, []);
      translation.out.open(`${this.labelOf(follower)}:`);
    }
    writeInner();
    for (const follower of followers) {
      translation.out.close();
      translation.facts = Facts.common(this.arrivals.get(follower) as Facts[]);
      this.writeTree(follower);
    }
  }

  private labelOf({ pc }: Block): string {
    return `to${pc}${this.activation.suffix}`;
  }

  private writeBlock(block: Block): void {
    const { translation } = this;
    const fused = fusedEnding(block);
    for (const instruction of fused ? block.instructions.slice(0, -2) : block.instructions) {
      translation.begin(instruction);
      if (!this.compiles(instruction))
        return translation.out.line(
          isUnlinked(instruction) ? translation.retryUnlinked() : translation.retry(),
        );
      const callee = this.activation.tree.callees.get(instruction);
      if (callee === undefined) WRITERS[instruction.form.op]?.(translation);
      else inlineCall(translation, callee, () => new BodyWriter(translation, 0).write(0));
    }
    this.writeBranch(block, block.instructions.at(-1) as Instruction, fused);
  }

  private writeBranch(block: Block, last: Instruction, fused: Operation | undefined): void {
    const { translation } = this;
    const { op, operation } = last.form;
    if (op === Op.Return) return;
    translation.openGroup = null;
    if (op === Op.Switch) return this.writeSwitch(block, last);
    if (op === Op.If) {
      const test = fused ?? (operation as Operation);
      const condition = substitute(test.low, popOperands(translation, test));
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
    const { translation } = this;
    const { stack, facts } = translation;
    translation.stack = new OperandStack([...stack.slots]);
    translation.facts = facts.copy();
    this.writeEdge(from, branch, pc);
    translation.stack = stack;
    translation.facts = facts;
    translation.openGroup = null;
  }

  private writeEdge(from: Block, branch: Instruction, pc: number): void {
    const { translation } = this;
    const { out, code, liveness, stack, loop } = translation;
    const point = { instruction: code.at(pc), locals: liveness.at(pc), stack: stack.slots };
    if (pc <= branch.pc) {
      const left = loop === null ? '--thread.steps' : `(${loop.steps} = (${loop.steps} - 1) | 0)`;
      out.line(`if (${left} < 0) ${translation.exit({ ...point, onTaken: suspend })}`);
    }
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
    const { out, loop, facts } = this.translation;
    if (loop?.header === target && loop.steady !== null) return this.repeat(target, loop.steady);
    const jump = retreats ? `continue loop${target.pc};` : `break ${this.labelOf(target)};`;
    const leaves = loop !== null && this.activation.call === null && !loop.header.loop?.has(target);
    out.line(leaves ? loop.leave(jump, facts) : jump);
    if (leaves) facts.passed.clear();
    if (!retreats) this.arrivals.get(target)?.push(facts);
  }

  private repeat({ pc }: Block, steady: SteadyLoop): void {
    const { out, facts } = this.translation;
    if (steady.isSteady) return out.line(`break turn${pc};`);
    steady.atLatches.push(facts);
    out.lateLine(() => `if (${steady.condition}) break toSteady${pc};`);
    out.line(`continue loop${pc};`);
  }

  private passStackTo(target: Block): void {
    const { out, stack, facts } = this.translation;
    this.depths.set(target, stack.slots.length);
    const names = stack.slots.map((_, depth) => this.activation.stackVariable(depth));
    const sources = stack.slots.map((entry, depth) =>
      names.includes(entry) && entry !== names[depth] ? out.temporary(entry) : entry,
    );
    sources.forEach((source, depth) => {
      if (source === names[depth]) return;
      out.line(`${names[depth]} = ${source};`);
      facts.assign(names[depth], source);
    });
  }
}
