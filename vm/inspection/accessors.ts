/** Methods that only get or set one field. A call of one is as good as the access itself. */
import type { Accessor } from '../../instrumentation/events/inspector.js';
import { Flag } from '../classfile/access-flags.js';
import { readCode } from '../classfile/attributes.js';
import { Op } from '../code/forms.js';
import { READS, WRITES } from '../code/op-groups.js';
import type { Field } from '../loading/field.js';
import type { Method } from '../loading/method.js';
import { calleeAt, fieldAt, hasCode, isCall, memberAt } from './calls.js';
import { MethodGraph } from './method-graph.js';

export interface FieldAccess {
  readonly field: Field;
  readonly isWrite: boolean;
}

interface Step {
  readonly graph: MethodGraph;
  readonly pc: number;
}

const ONLY_STEPS = new WeakMap<Method, Step | null>();

const FIELD_OPS = [Op.GetField, Op.PutField, Op.GetStatic, Op.PutStatic];
const MOVES = [Op.Load, Op.Shuffle, Op.CheckCast, Op.Return];
/** Kotlin's accessors also test for null, in a setter's parameter or a `lateinit` property. */
const NULL_CHECK = [Op.LoadConstant, Op.Constant, Op.If];
const KOTLIN_CHECKS = 'kotlin/jvm/internal/Intrinsics';
const MAX_BYTES = 32;
/** A bridge may call a companion's accessor, which calls a synthetic one. */
const MAX_FORWARDS = 2;

/** Its instructions, other than those that only move a value or check it for null. */
function stepsOf(graph: MethodGraph): number[] {
  const pcs = [...graph.instructions.keys()];
  const checks = pcs.filter(
    (pc) => isCall(graph, pc) && memberAt(graph, pc).className === KOTLIN_CHECKS,
  );
  const idle = checks.length > 0 ? [...MOVES, ...NULL_CHECK] : MOVES;
  return pcs.filter((pc) => !checks.includes(pc) && !idle.includes(graph.at(pc).form.op));
}

/** Whether its parameters are just the field's object and the new value. */
function fitsSignature(method: Method, { field, isWrite }: FieldAccess): boolean {
  const hasObject = !field.isStatic || !method.isStatic;
  return method.signature.argumentKinds.length === Number(hasObject) + Number(isWrite);
}

function accessIn(graph: MethodGraph, pc: number, forwards: number): FieldAccess | undefined {
  if (isCall(graph, pc))
    return forwards < MAX_FORWARDS ? accessOf(calleeAt(graph, pc), forwards + 1) : undefined;
  const { op } = graph.at(pc).form;
  const field = FIELD_OPS.includes(op) ? fieldAt(graph, pc) : undefined;
  return field && { field, isWrite: WRITES.includes(op) };
}

/** Its one step, if it is short and has no other. */
function onlyStepOf(method: Method): Step | null {
  if (!hasCode(method) || method.has(Flag.synchronized) || method.name === '<init>') return null;
  if (readCode(method.info).bytes.length > MAX_BYTES) return null;
  const graph = new MethodGraph(method);
  const steps = stepsOf(graph);
  return steps.length === 1 ? { graph, pc: steps[0] } : null;
}

function accessOf(method: Method | undefined, forwards = 0): FieldAccess | undefined {
  if (method === undefined || method.owner.jdk) return undefined;
  if (!ONLY_STEPS.has(method)) ONLY_STEPS.set(method, onlyStepOf(method));
  const step = ONLY_STEPS.get(method);
  const access = step ? accessIn(step.graph, step.pc, forwards) : undefined;
  return access && fitsSignature(method, access) ? access : undefined;
}

/** The field that the instruction reads or writes, itself or through an accessor. */
export function fieldAccessAt(graph: MethodGraph, pc: number): FieldAccess | undefined {
  return accessIn(graph, pc, -1);
}

/** The same, and for an element of an array too. */
export function accessKindAt(graph: MethodGraph, pc: number): 'read' | 'write' | undefined {
  const { op } = graph.at(pc).form;
  if (READS.includes(op)) return 'read';
  if (WRITES.includes(op)) return 'write';
  const access = fieldAccessAt(graph, pc);
  return access && (access.isWrite ? 'write' : 'read');
}

/** Kotlin and Scala name a property's accessors after its field. */
function isOfProperty({ owner, name }: Method, field: Field): boolean {
  if (!/\.(?:kts?|scala|sc)$/.test(owner.sourceFile ?? '')) return false;
  const property = (text: string): string =>
    text.replace(/^(?:get|set|is)(?=[A-Z_])|_\$eq$|(?<!_)\$\w+$/g, '').toLowerCase();
  return property(name) === property(field.name);
}

export function accessorKindOf(method: Method): Accessor | undefined {
  const access = method.hidden ? undefined : accessOf(method);
  if (access === undefined) return undefined;
  const isSynthetic = method.has(Flag.synthetic) && !/lambda|\$anonfun/.test(method.name);
  return isSynthetic || isOfProperty(method, access.field) ? 'generated' : 'written';
}
