/** Whether two threads that both compute a value would get the same, and do no harm by it. */
import { Flag } from '../classfile/access-flags.js';
import { Op } from '../code/forms.js';
import { CALLS } from '../code/op-groups.js';
import { Method } from '../loading/method.js';
import type { DataFlow, Origins } from './data-flow.js';
import { MethodGraph } from './method-graph.js';

/** JDK methods, as `class.name`, that answer differently each time or change their receiver. */
const VARYING = [
  /^java\/(?:util\/concurrent|security\/SecureRandom|util\/[Rr]andom|util\/Scanner|io|nio|net|sql)/,
  /^java\/lang\/(?:Thread|Runtime|Process)/,
  /\.(?:random\w*|nanoTime|currentTimeMillis|now|poll\w*|pop|remove\w*)$/,
  /^java\/util\/Date\.<init>$/,
];

const MAX_CALL_DEPTH = 3;

function isQuietCall(graph: MethodGraph, pc: number, depth: number): boolean {
  const { version } = graph.method;
  const { operand } = graph.at(pc);
  const { classIndex, name } = version.pool.member(operand);
  const called = `${version.pool.className(classIndex)}.${name}`;
  if (VARYING.some((pattern) => pattern.test(called))) return false;
  const callee = version.resolved[operand];
  if (!(callee instanceof Method) || callee.owner.jdk || depth === MAX_CALL_DEPTH) return true;
  return callee.has(Flag.native | Flag.abstract) || isQuiet(new MethodGraph(callee), depth + 1);
}

/** It writes no field, but for a constructor's own, and calls nothing that varies. */
function isQuiet(graph: MethodGraph, depth: number): boolean {
  const writes = graph.method.name === '<init>' ? [Op.PutStatic] : [Op.PutStatic, Op.PutField];
  if (graph.find(...writes).length > 0) return false;
  return graph.find(...CALLS).every((pc) => isQuietCall(graph, pc, depth));
}

/** `beside` are the instructions that run only when the value is computed, without its own write. */
export function isRepeatable(flow: DataFlow, value: Origins, beside: readonly number[]): boolean {
  const { graph } = flow;
  const receiver = graph.method.isStatic ? undefined : -1;
  const sources = [...flow.sourcesOf(value)];
  if (sources.some((origin) => origin < 0 && origin !== receiver)) return false;
  return [...sources.filter((origin) => origin >= 0), ...beside].every((pc) => {
    const { op } = graph.at(pc).form;
    if (op === Op.PutField || op === Op.PutStatic) return false;
    return !CALLS.includes(op) || isQuietCall(graph, pc, 0);
  });
}
