/** Tells from the bytecode around an access what the method means by it. */
import type {
  AccessShape,
  Guard,
  ReadShape,
  WriteShape,
} from '../../instrumentation/events/inspector.js';
import { Flag } from '../classfile/access-flags.js';
import { Op } from '../code/forms.js';
import { READS, WRITES } from '../code/op-groups.js';
import type { DataFlow, Origins } from './data-flow.js';
import type { MethodGraph } from './method-graph.js';
import { isRepeatable } from './repeatable.js';
import { type Branch, isConstant, testsOf, type VariableTest } from './variable-tests.js';
import { VariableUse } from './variable-use.js';

const ALLOCATIONS = [Op.New, Op.NewPrimitiveArray, Op.NewReferenceArray, Op.NewMultiArray];
const LOCKING_METHOD = /^(?:lock|lockInterruptibly|tryLock|writeLock)$/;

interface Guarding {
  readonly test: VariableTest;
  readonly branch: Branch;
}

function locksBefore(graph: MethodGraph, pc: number): boolean {
  if (graph.method.has(Flag.synchronized)) return true;
  const calls = graph
    .find(Op.InvokeVirtual, Op.InvokeInterface)
    .filter((at) => LOCKING_METHOD.test(graph.method.info.pool.member(graph.at(at).operand).name));
  return [...graph.find(Op.MonitorEnter), ...calls].some(
    (at) => at < pc && graph.after(at).has(pc),
  );
}

function innermostGuarding(use: VariableUse, write: number): Guarding | undefined {
  return testsOf(use)
    .flatMap((test) => test.branches.map((branch) => ({ test, branch })))
    .findLast(({ branch }) => branch.governs.has(write));
}

function describeGuard(use: VariableUse, { test, branch }: Guarding): Guard {
  const { graph } = use.flow;
  const writes = use.writes.filter((write) => branch.governs.has(write));
  const isFollowed = (write: number): boolean => {
    const later = graph.after(write, test.pc);
    return writes.some((other) => later.has(other));
  };
  return {
    whenUnset: branch.whenUnset,
    underLock: locksBefore(graph, test.pc),
    writesRepeatedly: writes.some(isFollowed),
    returnsIt: use.isReturned(),
  };
}

function storedBy(flow: DataFlow, value: Origins): WriteShape['stores'] {
  if (isConstant(flow, value)) return 'constant';
  const isNew = (pc: number): boolean => pc >= 0 && ALLOCATIONS.includes(flow.graph.at(pc).form.op);
  return value.length > 0 && value.every(isNew) ? 'new-object' : 'other';
}

/** The value may start from the one that was tested, which is known, but from no other read. */
function isRepeatableWrite(use: VariableUse, write: number, { test, branch }: Guarding): boolean {
  if (use.readsBehind(write).some((read) => !test.reads.includes(read))) return false;
  const beside = [...branch.governs].filter((pc) => !use.writes.includes(pc));
  return isRepeatable(use.flow, use.valueWrittenAt(write), beside);
}

function writeShape(use: VariableUse, pc: number): WriteShape {
  const { flow } = use;
  const guarding = innermostGuarding(use, pc);
  return {
    kind: 'write',
    updates: use.readsBehind(pc).length > 0,
    followsRead: use.reads.some((read) => flow.graph.after(read).has(pc)),
    guard: guarding === undefined ? null : describeGuard(use, guarding),
    stores: storedBy(flow, use.valueWrittenAt(pc)),
    isRepeatable: guarding !== undefined && isRepeatableWrite(use, pc, guarding),
  };
}

function readShape(use: VariableUse, pc: number): ReadShape {
  const tests = testsOf(use).filter(({ reads }) => reads.includes(pc));
  const governsWrite = ({ governs }: Branch): boolean => use.writes.some((at) => governs.has(at));
  return {
    kind: 'read',
    updates: use.writes.some((write) => use.readsBehind(write).includes(pc)),
    guardsWrite: tests.some(({ branches }) => branches.some(governsWrite)),
    isTested: tests.some(({ isAgainstConstant }) => isAgainstConstant),
  };
}

export function accessShapeAt(flow: DataFlow, pc: number): AccessShape | undefined {
  const { op } = flow.graph.at(pc).form;
  if (READS.includes(op)) return readShape(new VariableUse(flow, pc), pc);
  return WRITES.includes(op) ? writeShape(new VariableUse(flow, pc), pc) : undefined;
}
