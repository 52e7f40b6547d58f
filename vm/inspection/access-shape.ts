/** Tells from the bytecode around an access what the method means by it. */
import type {
  AccessShape,
  Guard,
  ReadShape,
  WriteShape,
} from '../../instrumentation/events/inspector.js';
import { Flag } from '../classfile/access-flags.js';
import { Op } from '../code/forms.js';
import { accessKindAt } from './accessors.js';
import { isCall, memberAt } from './calls.js';
import type { DataFlow, Origins } from './data-flow.js';
import type { MethodGraph } from './method-graph.js';
import { isRepeatable } from './repeatable.js';
import { type Branch, isConstant, testsOf, type VariableTest } from './variable-tests.js';
import { VariableUse } from './variable-use.js';

const ALLOCATIONS = [Op.New, Op.NewPrimitiveArray, Op.NewReferenceArray, Op.NewMultiArray];
const FENCE = /^(?:full|acquire|release|load|store|loadLoad|storeStore)Fence$/;
const LOCKING_METHOD = /^(?:lock|lockInterruptibly|tryLock|writeLock)$/;
/** Calls that let another thread go on, and order only what came before them. */
const HAND_OVER = new RegExp(
  '\\.(?:start|interrupt|notify|notifyAll)\\(\\)V$|^java/util/(?:Timer\\.|concurrent/(?!atomic))' +
    '.*\\b(?:countDown|put|offer|add|submit|execute|schedule\\w*|complete|release|\\w+Async)\\(',
);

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

function isNew({ graph }: DataFlow, value: Origins): boolean {
  return (
    value.length > 0 && value.every((pc) => pc >= 0 && ALLOCATIONS.includes(graph.at(pc).form.op))
  );
}

function storedBy(flow: DataFlow, value: Origins): WriteShape['stores'] {
  const isNull = (pc: number): boolean => {
    const { form } = flow.graph.at(pc);
    return form.op === Op.Constant && form.kind === 'L';
  };
  if (isConstant(flow, value)) return value.every(isNull) ? 'null' : 'constant';
  if (isNew(flow, value)) return 'new-object';
  // A thread is no value that the method has fetched or made.
  const isResult = (pc: number): boolean =>
    pc >= 0 && isCall(flow.graph, pc) && memberAt(flow.graph, pc).name !== 'currentThread';
  return value.length > 0 && value.every(isResult) ? 'result' : 'other';
}

function initializes(flow: DataFlow, write: number): boolean {
  const operands = flow.operandsOf(write);
  if (operands.length < 2) return false;
  const isThis = flow.graph.method.name === '<init>' && operands[0].join() === '-1';
  return isThis || isNew(flow, operands[0]);
}

/** The value may start from the one that was tested, which is known, but from no other read. */
function isRepeatableWrite(
  use: VariableUse,
  write: number,
  { test, branch }: Guarding,
): boolean | undefined {
  if (!branch.whenUnset || isConstant(use.flow, use.valueWrittenAt(write))) return false;
  if (use.readsBehind(write).some((read) => !test.reads.includes(read))) return false;
  const beside = [...branch.governs].filter((pc) => !use.writes.includes(pc));
  return isRepeatable(use.flow, use.valueWrittenAt(write), beside);
}

/** The nearest such call that is made on every path to the write. */
function handOverBefore(graph: MethodGraph, write: number): string | undefined {
  const calls = [...graph.instructions.keys()].filter((pc) => pc < write && isCall(graph, pc));
  const found = calls.findLast((pc) => {
    const { className, name, descriptor } = memberAt(graph, pc);
    const handsOver = HAND_OVER.test(`${className}.${name}${descriptor}`);
    return handsOver && !graph.reachable([0], pc).has(write);
  });
  return found === undefined ? undefined : memberAt(graph, found).name;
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
    initializes: initializes(flow, pc),
    handOver: handOverBefore(flow.graph, pc),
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

/** Such code orders its accesses by hand, and none of the usual idioms applies to it. */
function usesFences(graph: MethodGraph): boolean {
  return graph
    .find(Op.InvokeStatic, Op.InvokeVirtual)
    .some((pc) => FENCE.test(memberAt(graph, pc).name));
}

export function accessShapeAt(flow: DataFlow, pc: number): AccessShape | undefined {
  const kind = accessKindAt(flow.graph, pc);
  if (kind === undefined || usesFences(flow.graph)) return undefined;
  return (kind === 'read' ? readShape : writeShape)(new VariableUse(flow, pc), pc);
}
