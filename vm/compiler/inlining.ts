/** Decides which calls are replaced by their callees' code. */
import type { Code } from '../code/code.js';
import { branchTargets } from '../code/decode.js';
import type { Instruction } from '../code/instruction.js';
import { DirectCall, VirtualCall } from '../code/links.js';
import { Method } from '../loading/method.js';
import { canCompile } from './compilable.js';

const MAX_INLINING_DEPTH = 5;
const MAX_CALLEE_BYTES = 120;
/** V8 takes long over a large function, and does so again each time that we recompile it. */
const MAX_TOTAL_BYTES = 900;

/** A method, with the calls in it that are inlined. */
export class InlinedTree {
  readonly callees = new Map<Instruction, InlinedTree>();

  constructor(
    readonly code: Code,
    readonly parent: InlinedTree | null,
  ) {}

  /** How many calls deep the inlining goes below it. */
  get height(): number {
    return Math.max(0, ...[...this.callees.values()].map(({ height }) => height + 1));
  }

  isWithin(code: Code): boolean {
    return this.code === code || this.parent?.isWithin(code) === true;
  }
}

function hasLoop(code: Code): boolean {
  return code.allInstructions().some((each) => branchTargets(each).some((pc) => pc <= each.pc));
}

/** The callee, if it is small and hot, and the call has had no other. */
function smallCallee(link: DirectCall | VirtualCall, threshold: number): Code | null {
  if (link instanceof VirtualCall && (link.lastClass === null || link.hasManyTargets)) return null;
  const target = link instanceof DirectCall ? link.target : link.lastTarget;
  const code = target instanceof Method && target.current.runsBytecode ? target.current.code : null;
  if (code === null || code.attribute.bytes.length > MAX_CALLEE_BYTES) return null;
  return isHot(link, code, threshold) && !hasLoop(code) && canCompile(code) ? code : null;
}

/** Of the calls that get a method compiled, how many make a call site worth inlining. */
const HOT_SHARE = { usual: 1 / 4, ofHotCallee: 1 / 32 };

/** Compiled code counts no calls, so fewer will do where the callee is known to be hot. */
function isHot({ calls }: DirectCall | VirtualCall, callee: Code, threshold: number): boolean {
  return calls >= threshold * (callee.countdown <= 0 ? HOT_SHARE.ofHotCallee : HOT_SHARE.usual);
}

/** Plans for the code from `entryPc` on. `threshold` is how many calls get a method compiled. */
export function planInlining(root: Code, entryPc: number, threshold: number): InlinedTree {
  let budget = MAX_TOTAL_BYTES - root.attribute.bytes.length;
  const grow = (tree: InlinedTree, firstPc: number, depth: number): InlinedTree => {
    if (depth === MAX_INLINING_DEPTH) return tree;
    for (const instruction of tree.code.allInstructions()) {
      const { link, pc } = instruction;
      const isCall = link instanceof DirectCall || link instanceof VirtualCall;
      const callee = isCall && pc >= firstPc ? smallCallee(link, threshold) : null;
      if (callee === null || callee.attribute.bytes.length > budget || tree.isWithin(callee))
        continue;
      budget -= callee.attribute.bytes.length;
      root.relyOn(callee.method.owner);
      tree.callees.set(instruction, grow(new InlinedTree(callee, tree), 0, depth + 1));
    }
    return tree;
  };
  return grow(new InlinedTree(root, null), entryPc, 0);
}
