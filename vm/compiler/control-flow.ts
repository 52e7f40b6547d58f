/** The control-flow graph of what gets compiled: blocks, their dominators, and their loops. */
import type { Code } from '../code/code.js';
import { branchTargets, fallsThrough, successorPcs } from '../code/decode.js';
import { Op } from '../code/forms.js';
import type { Instruction } from '../code/instruction.js';

export class Block {
  readonly instructions: Instruction[] = [];
  readonly successors: Block[] = [];
  /** These have an entry for each incoming edge. A retreating edge goes against `order`. */
  readonly forwardPredecessors: Block[] = [];
  readonly retreatingPredecessors: Block[] = [];
  /** Its position in reverse postorder. */
  order = -1;
  dominator: Block | null = null;
  /** If it heads a loop, the loop's blocks. */
  loop: Set<Block> | null = null;
  /** The blocks that are written after this one's code, in order, and reached by `break`. */
  readonly merges: Block[] = [];
  /** Likewise, but after the end of the loop that it heads. */
  readonly afterLoop: Block[] = [];
  /** Whether it is in a `merges` or an `afterLoop`. If not, it is written at its one incoming edge. */
  labelled = false;

  constructor(readonly pc: number) {}

  dominates(other: Block): boolean {
    let block: Block | null = other;
    while (block !== null && block.order > this.order) block = block.dominator;
    return block === this;
  }
}

export interface Region {
  /** Blocks that start before this pc are left to the interpreter. */
  readonly entryPc: number;
  /** Whether control goes on in compiled code after the instruction. */
  compiles(instruction: Instruction): boolean;
}

function commonDominator(a: Block, b: Block): Block {
  let [first, second] = [a, b];
  while (first !== second) {
    if (first.order > second.order) first = first.dominator as Block;
    else second = second.dominator as Block;
  }
  return first;
}

/** Exception handlers are no part of the graph: the interpreter runs them. */
export class ControlFlow {
  readonly entry: Block;
  private readonly blocks = new Map<number, Block>();
  private readonly leaders: Set<number>;

  constructor(
    private readonly code: Code,
    instructions: readonly Instruction[],
    private readonly region: Region,
  ) {
    this.leaders = new Set(instructions.flatMap(branchTargets));
    const postorder: Block[] = [];
    this.entry = this.explore(region.entryPc, postorder);
    const ordered = postorder.reverse();
    ordered.forEach((block, order) => (block.order = order));
    this.findDominators(ordered);
    // Inner loops first, so that each is whole when an outer one takes it in.
    for (const block of ordered.toReversed()) this.findLoop(block);
    for (const block of ordered.slice(1)) this.place(block);
  }

  blockAt(pc: number): Block | undefined {
    return this.blocks.get(pc);
  }

  private explore(pc: number, postorder: Block[]): Block {
    const known = this.blocks.get(pc);
    if (known !== undefined) return known;
    const block = new Block(pc);
    this.blocks.set(pc, block);
    const last = this.fill(block);
    const targets = this.region.compiles(last) ? successorPcs(last, last.pc) : [];
    for (const target of targets) {
      if (target >= this.region.entryPc) block.successors.push(this.explore(target, postorder));
    }
    postorder.push(block);
    return block;
  }

  private fill(block: Block): Instruction {
    for (let instruction = this.code.at(block.pc); ; instruction = instruction.next) {
      block.instructions.push(instruction);
      const { op } = instruction.form;
      const ends = op === Op.If || !fallsThrough(op) || this.leaders.has(instruction.nextPc);
      if (ends || !this.region.compiles(instruction)) return instruction;
    }
  }

  /** One pass is enough: a retreating edge either closes a loop, or is left to the interpreter. */
  private findDominators(ordered: readonly Block[]): void {
    for (const block of ordered) {
      if (block !== this.entry) block.dominator = block.forwardPredecessors.reduce(commonDominator);
      for (const next of block.successors) {
        (next.order > block.order ? next.forwardPredecessors : next.retreatingPredecessors).push(
          block,
        );
      }
    }
  }

  private findLoop(header: Block): void {
    const pending = header.retreatingPredecessors.filter((latch) => header.dominates(latch));
    if (pending.length === 0) return;
    const loop = (header.loop = new Set([header]));
    for (let block = pending.pop(); block !== undefined; block = pending.pop()) {
      if (loop.has(block)) continue;
      loop.add(block);
      pending.push(...block.forwardPredecessors, ...(block.loop ?? []));
    }
  }

  /** A block goes after the outermost loop that it leaves, so that V8 sees loops with only their own code. */
  private place(block: Block): void {
    const dominator = block.dominator as Block;
    let leftLoop: Block | undefined;
    for (let above: Block | null = dominator; above !== null; above = above.dominator) {
      if (above.loop?.has(block)) break;
      if (above.loop?.has(dominator)) leftLoop = above;
    }
    block.labelled = leftLoop !== undefined || block.forwardPredecessors.length > 1;
    if (block.labelled) (leftLoop?.afterLoop ?? dominator.merges).push(block);
  }
}
