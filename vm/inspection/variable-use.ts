/** All that one method does with the variable that one of its instructions accesses. */
import { Op } from '../code/forms.js';
import { READS } from '../code/op-groups.js';
import { accessKindAt, fieldAccessAt } from './accessors.js';
import type { DataFlow, Origins } from './data-flow.js';

/** Two of these give the same value if their operands do, as in `a.b.count = a.b.count + 1`. */
const EXPRESSIONS = [...READS, Op.Constant, Op.LoadConstant, Op.Operation];
const MAX_EXPRESSION_DEPTH = 8;

function isSameValue(flow: DataFlow, a: Origins, b: Origins, depth: number): boolean {
  if (a.join() === b.join()) return a.length > 0;
  if (a.length !== 1 || b.length !== 1 || a[0] < 0 || b[0] < 0) return false;
  const [first, second] = [flow.graph.at(a[0]), flow.graph.at(b[0])];
  if (first.form !== second.form || first.operand !== second.operand) return false;
  if (depth === MAX_EXPRESSION_DEPTH) return false;
  if (!EXPRESSIONS.includes(first.form.op) && accessKindAt(flow.graph, a[0]) !== 'read')
    return false;
  const others = flow.operandsOf(b[0]);
  return flow.operandsOf(a[0]).every((each, at) => isSameValue(flow, each, others[at], depth + 1));
}

/** The operands that pick the variable: the object, or the array and the index. */
function addressOf(flow: DataFlow, pc: number): readonly Origins[] {
  if (fieldAccessAt(flow.graph, pc)?.field.isStatic) return [];
  const operands = flow.operandsOf(pc);
  return accessKindAt(flow.graph, pc) === 'write' ? operands.slice(0, -1) : operands;
}

/** Its field, if that is loaded. An element's instruction has the operand 0, which no field has. */
function nameOf({ graph }: DataFlow, pc: number): unknown {
  return fieldAccessAt(graph, pc)?.field ?? graph.at(pc).operand;
}

function isSameVariable(flow: DataFlow, a: number, b: number): boolean {
  if (nameOf(flow, a) !== nameOf(flow, b)) return false;
  const [first, second] = [addressOf(flow, a), addressOf(flow, b)];
  return (
    first.length === second.length &&
    first.every((each, at) => isSameValue(flow, each, second[at], 0))
  );
}

export class VariableUse {
  readonly reads: number[] = [];
  readonly writes: number[] = [];

  constructor(
    readonly flow: DataFlow,
    pc: number,
  ) {
    for (const other of flow.graph.instructions.keys()) {
      const kind = accessKindAt(flow.graph, other);
      if (kind !== undefined && (other === pc || isSameVariable(flow, pc, other)))
        (kind === 'read' ? this.reads : this.writes).push(other);
    }
  }

  valueWrittenAt(write: number): Origins {
    return this.flow.operandsOf(write).at(-1) ?? [];
  }

  /** The reads from which the write's value is computed. */
  readsBehind(write: number): number[] {
    const sources = this.flow.sourcesOf(this.valueWrittenAt(write));
    return this.reads.filter((read) => sources.has(read));
  }

  isReturned(): boolean {
    const { flow } = this;
    const results = flow.graph.find(Op.Return).flatMap((pc) => flow.operandsOf(pc).flat());
    const sources = flow.sourcesOf(results);
    return this.reads.some((read) => sources.has(read));
  }
}
