/** What a method's call instructions name, and the application's code that they lead to. */
import { Flag } from '../classfile/access-flags.js';
import { CALLS } from '../code/op-groups.js';
import { Field } from '../loading/field.js';
import { Method } from '../loading/method.js';
import { MethodGraph } from './method-graph.js';

export interface Member {
  readonly className: string;
  readonly name: string;
  readonly descriptor: string;
}

/** The field or method that the instruction names. */
export function memberAt(graph: MethodGraph, pc: number): Member {
  const { pool } = graph.method.info;
  const { classIndex, name, descriptor } = pool.member(graph.at(pc).operand);
  return { className: pool.className(classIndex), name, descriptor };
}

export function isCall(graph: MethodGraph, pc: number): boolean {
  return CALLS.includes(graph.at(pc).form.op);
}

export function hasCode(method: Method): boolean {
  return !method.has(Flag.native | Flag.abstract);
}

/** Undefined if the instruction has never run and its class is not loaded. Nothing is loaded for it. */
export function calleeAt(graph: MethodGraph, pc: number): Method | undefined {
  const { version, owner } = graph.method;
  const resolved = version.resolved[graph.at(pc).operand];
  if (resolved instanceof Method) return resolved;
  const { className, name, descriptor } = memberAt(graph, pc);
  return owner.loader.classes.get(className)?.inheritedMethod(name, descriptor);
}

/** Undefined in the same case. */
export function fieldAt(graph: MethodGraph, pc: number): Field | undefined {
  const { version, owner } = graph.method;
  const resolved = version.resolved[graph.at(pc).operand];
  if (resolved instanceof Field) return resolved;
  const { className, name } = memberAt(graph, pc);
  const ancestry = owner.loader.classes.get(className)?.ancestry ?? [];
  return ancestry.flatMap((cls) => cls.declaredFields).findLast((field) => field.name === name);
}

const MAX_CALL_DEPTH = 3;

/** The calls among `pcs` and in the application's methods behind them, as `class.name(descriptor)`. */
export function callsBehind(graph: MethodGraph, pcs: Iterable<number>): Set<string> {
  const calls = new Set<string>();
  const depths = new Map([[graph.method, 0]]);
  for (const [method, depth] of depths) {
    const code = depth === 0 ? graph : new MethodGraph(method);
    for (const pc of depth === 0 ? pcs : code.instructions.keys()) {
      if (!isCall(code, pc)) continue;
      const { className, name, descriptor } = memberAt(code, pc);
      calls.add(`${className}.${name}${descriptor}`);
      const callee = depth < MAX_CALL_DEPTH ? calleeAt(code, pc) : undefined;
      if (callee && !callee.owner.jdk && hasCode(callee) && !depths.has(callee))
        depths.set(callee, depth + 1);
    }
  }
  return calls;
}
