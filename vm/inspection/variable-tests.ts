/** The branches that compare a variable's value, and the instructions that each of them governs. */
import { MNEMONIC_OF } from '../classfile/opcodes.js';
import { Op } from '../code/forms.js';
import type { DataFlow, Origins } from './data-flow.js';
import type { VariableUse } from './variable-use.js';

export interface Branch {
  /** It is taken where the variable is null, 0, false or -1. */
  readonly whenUnset: boolean;
  /** What runs only if this branch is taken. */
  readonly governs: ReadonlySet<number>;
}

export interface VariableTest {
  readonly pc: number;
  readonly reads: readonly number[];
  readonly isAgainstConstant: boolean;
  readonly branches: readonly Branch[];
}

/** `lcmp` and its kin only prepare a branch, so their operands are the ones compared. */
function comparedAt(flow: DataFlow, pc: number): readonly Origins[] {
  const operands = flow.operandsOf(pc);
  const origin = operands.length === 1 && operands[0].length === 1 ? operands[0][0] : -1;
  const isPrepared = origin >= 0 && /^.cmp/.test(MNEMONIC_OF[flow.graph.code.bytes[origin]]);
  return isPrepared ? flow.operandsOf(origin) : operands;
}

export function isConstant({ graph }: DataFlow, origins: Origins): boolean {
  const isLiteral = (pc: number): boolean =>
    pc >= 0 && [Op.Constant, Op.LoadConstant].includes(graph.at(pc).form.op);
  return origins.length > 0 && origins.every(isLiteral);
}

function meansUnset(flow: DataFlow, origins: Origins): boolean {
  return (
    isConstant(flow, origins) && origins.every((pc) => [0, -1].includes(flow.graph.at(pc).operand))
  );
}

/** Which of the successors is taken on equality; -1 for a test of order. */
function equalSuccessor(flow: DataFlow, pc: number): number {
  const mnemonic = MNEMONIC_OF[flow.graph.code.bytes[pc]];
  if (/(?:ne|nonnull)$/.test(mnemonic)) return 1;
  return /(?:eq|null)$/.test(mnemonic) ? 0 : -1;
}

function branchesOf(flow: DataFlow, pc: number, unsetSuccessor: number): Branch[] {
  const { graph } = flow;
  const bypassing = graph.reachable([0], pc);
  const reached = graph.successors(pc).map((next) => graph.reachable([next], pc));
  return reached.map((own, side) => ({
    whenUnset: side === unsetSuccessor,
    governs: new Set([...own].filter((at) => !bypassing.has(at) && !reached[1 - side]?.has(at))),
  }));
}

export function testsOf({ flow, reads }: VariableUse): VariableTest[] {
  return flow.graph.find(Op.If).flatMap((pc) => {
    const compared = comparedAt(flow, pc);
    const tested = reads.filter((read) => compared.some((origins) => origins.includes(read)));
    if (tested.length === 0) return [];
    const others = compared.filter((origins) => !tested.some((read) => origins.includes(read)));
    const isAgainstItself = compared.length - others.length > 1;
    const asksIfUnset = !isAgainstItself && others.every((origins) => meansUnset(flow, origins));
    return {
      pc,
      reads: tested,
      isAgainstConstant: !isAgainstItself && others.every((origins) => isConstant(flow, origins)),
      branches: branchesOf(flow, pc, asksIfUnset ? equalSuccessor(flow, pc) : -1),
    };
  });
}
