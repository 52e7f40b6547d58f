/** The stretches of a method that run under a lock, and whether they wait for another thread. */
import { Flag } from '../classfile/access-flags.js';
import { Op } from '../code/forms.js';
import { WRITES } from '../code/op-groups.js';
import { callsBehind, isCall, memberAt } from './calls.js';
import type { DataFlow } from './data-flow.js';
import type { MethodGraph } from './method-graph.js';
import { type Expression, operandExpression, simpleName, THIS } from './source-expression.js';

export interface LockRegion {
  /** The instruction that takes the lock, or 0 for a synchronized method. */
  readonly start: number;
  readonly pcs: ReadonlySet<number>;
  readonly lock: Expression | undefined;
}

const CONCURRENT = 'java/util/concurrent/';
/** Calls that return only once another thread has acted. `wait` and `await` give their lock up. */
const WAITING_CALL = new RegExp(
  [
    '\\.join\\(J?I?\\)V$',
    '^java/.*\\.parallel\\w*\\(',
    '(?:Future|Task)\\w*\\.(?:get|join|invoke|invokeAll)\\(',
    `^${CONCURRENT}\\w+\\.(?:await\\w*|arriveAndAwait\\w*|invoke\\w*|acquire\\w*|exchange|take\\w*)\\(`,
    `^${CONCURRENT}\\w*(?:Queue|Deque)\\.(?:put|transfer)`,
  ].join('|'),
);
const LOCKING_METHOD = /^(?:try)?(?:read|write)?lock/i;

/** What can run after `start` until an instruction that `ends` the region. */
function regionFrom(graph: MethodGraph, start: number, ends: (pc: number) => boolean): Set<number> {
  const pcs = new Set(graph.successors(start));
  for (const pc of pcs) {
    if (ends(pc)) continue;
    for (const next of graph.successors(pc)) pcs.add(next);
    // The handlers around a block's last instructions lead back into it, or out of it.
    for (const next of graph.handlers(pc)) if (!graph.handlers(start).includes(next)) pcs.add(next);
  }
  return pcs;
}

/** The method's own monitor and its `synchronized` blocks, outermost first. */
export function monitorRegions(flow: DataFlow): LockRegion[] {
  const { graph } = flow;
  const { method } = graph;
  const blocks = graph.find(Op.MonitorEnter).map((start) => {
    const [lock = []] = flow.operandsOf(start);
    const exits = (pc: number): boolean =>
      graph.at(pc).form.op === Op.MonitorExit && flow.operandsOf(pc)[0]?.join() === lock.join();
    return { start, pcs: regionFrom(graph, start, exits), lock: operandExpression(flow, start) };
  });
  if (!method.has(Flag.synchronized)) return blocks;
  const ofClass = { text: `${simpleName(method.owner.name)}.class`, isMember: true };
  const pcs = new Set(graph.instructions.keys());
  return [{ start: 0, pcs, lock: method.isStatic ? ofClass : THIS }, ...blocks];
}

/** Of a call that takes a lock of `java.util.concurrent`, itself or in a helper. */
export function callRegion(flow: DataFlow, start: number): LockRegion {
  const { graph } = flow;
  const calls = (pc: number, name: RegExp): boolean =>
    isCall(graph, pc) && name.test(memberAt(graph, pc).name);
  const lock = calls(start, LOCKING_METHOD) ? operandExpression(flow, start) : undefined;
  const ends = (pc: number): boolean =>
    calls(pc, /^unlock/) && (lock === undefined || operandExpression(flow, pc)?.text === lock.text);
  return { start, pcs: regionFrom(graph, start, ends), lock };
}

/** A loop that changes nothing and keeps its lock can only be waiting for another thread. */
function spins(graph: MethodGraph, pcs: ReadonlySet<number>): boolean {
  const works = (pc: number): boolean => {
    if (!isCall(graph, pc))
      return [...WRITES, Op.Store, Op.Increment].includes(graph.at(pc).form.op);
    return /^(?:wait|await\w*|next|poll\w*|remove\w*|pop|add\w*)$/.test(memberAt(graph, pc).name);
  };
  return [...pcs].some((end) =>
    graph.successors(end).some((start) => {
      if (start > end || !pcs.has(start)) return false;
      return ![...graph.instructions.keys()].some((pc) => pc >= start && pc <= end && works(pc));
    }),
  );
}

export function waitsWithin(graph: MethodGraph, pcs: ReadonlySet<number>): boolean {
  return spins(graph, pcs) || [...callsBehind(graph, pcs)].some((call) => WAITING_CALL.test(call));
}
