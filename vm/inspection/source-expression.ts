/** Spells a value as the source code has it, such as `this.stockLock` or `Shop.LOCK`. */
import { Tag } from '../classfile/constant-pool.js';
import { Op } from '../code/forms.js';
import type { Field } from '../loading/field.js';
import { fieldAccessAt } from './accessors.js';
import { isCall, memberAt } from './calls.js';
import type { DataFlow, Origins } from './data-flow.js';
import type { MethodGraph } from './method-graph.js';

export interface Expression {
  readonly text: string;
  /** It starts from `this` or a class, and not from a parameter. */
  readonly isMember: boolean;
  /** The field that it ends in. */
  readonly field?: Field;
}

export const THIS: Expression = { text: 'this', isMember: true };
/** How many fields and calls deep an expression is spelt out. */
const MAX_DEPTH = 4;

export function simpleName(internalName: string): string {
  return internalName.replace(/^.*[/.]/, '').replaceAll('$', '.');
}

/** Undefined in a class that was compiled without `-g`. */
export function localName(graph: MethodGraph, slot: number, pc: number): string | undefined {
  const table = graph.code.attributes.attribute('LocalVariableTable');
  const entries =
    table?.list(() => [table.u2(), table.u2(), table.u2(), table.u2(), table.u2()]) ?? [];
  const entry = entries.find(
    ([start, length, , , index]) => index === slot && pc >= start && pc <= start + length,
  );
  return entry === undefined ? undefined : graph.method.info.pool.utf8(entry[2]);
}

function parameter(graph: MethodGraph, slot: number): Expression | undefined {
  if (slot === 0 && !graph.method.isStatic) return THIS;
  const text = localName(graph, slot, 0);
  return text === undefined ? undefined : { text, isMember: false };
}

/** An inner class keeps its enclosing instance in `this$0`, and a captured variable in `val$name`. */
function instanceField(field: Field, object: Expression | undefined): Expression | undefined {
  const { name, descriptor } = field;
  if (name.startsWith('val$')) return { text: name.slice('val$'.length), isMember: false, field };
  if (name.startsWith('this$'))
    return { text: `${simpleName(descriptor.slice(1, -1))}.this`, isMember: true, field };
  return object && { ...object, text: `${object.text}.${name}`, field };
}

/** The local variable that is loaded for `user`. Before `monitorenter`, javac keeps a copy of it. */
function localBefore(graph: MethodGraph, user: number): Expression | undefined {
  const before = [...graph.instructions.keys()].filter((pc) => pc < user);
  const pc = before.at(graph.at(user).form.op === Op.MonitorEnter ? -3 : -1);
  if (pc === undefined || graph.at(pc).form.op !== Op.Load) return undefined;
  const text = localName(graph, graph.at(pc).operand, pc);
  return text === undefined ? undefined : { text, isMember: false };
}

/** The first operand of `user`: a lock, or the object of a field or a call. */
export function operandExpression(flow: DataFlow, user: number, depth = 0): Expression | undefined {
  const operands = flow.operandsOf(user);
  const expression = expressionOf(flow, operands[0] ?? [], depth);
  return expression ?? (operands.length === 1 ? localBefore(flow.graph, user) : undefined);
}

function expressionOf(flow: DataFlow, origins: Origins, depth: number): Expression | undefined {
  if (origins.length !== 1 || depth === MAX_DEPTH) return undefined;
  const { graph } = flow;
  const [pc] = origins;
  if (pc < 0) return parameter(graph, -1 - pc);
  const { pool } = graph.method.info;
  const { form, operand } = graph.at(pc);
  if (form.op === Op.LoadConstant && pool.tag(operand) === Tag.Class)
    return { text: `${simpleName(pool.className(operand))}.class`, isMember: true };
  const field = fieldAccessAt(graph, pc)?.field;
  if (field?.isStatic)
    return { text: `${simpleName(field.owner.name)}.${field.name}`, isMember: true, field };
  const object =
    flow.operandsOf(pc).length === 1 ? operandExpression(flow, pc, depth + 1) : undefined;
  if (field !== undefined) return instanceField(field, object);
  if (!object || !isCall(graph, pc) || form.op === Op.InvokeStatic) return undefined;
  return { text: `${object.text}.${memberAt(graph, pc).name}()`, isMember: object.isMember };
}
