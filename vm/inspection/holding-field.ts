/** Finds, from the code that makes or uses an array or a JDK object, the field that holds it. */
import { Flag } from '../classfile/access-flags.js';
import { classNameOf } from '../classfile/descriptors.js';
import { Op } from '../code/forms.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Field } from '../loading/field.js';
import { fieldAccessAt } from './accessors.js';
import { isCall, memberAt } from './calls.js';
import type { DataFlow, Origins } from './data-flow.js';

/** What these return works on their receiver's data. */
const VIEW = /^(?:\w*[iI]terator|keySet|values|entrySet|subList|stream|keys|elements)$/;

/** A field of the type `Object` could hold anything, so only a static one's value settles it. */
export function canHold(field: Field, { cls }: HeapObject): boolean {
  const supertypes = [...cls.ancestry, ...cls.allInterfaces()].map(({ name }) => name);
  if (!field.descriptor.startsWith('[')) return supertypes.includes(classNameOf(field.descriptor));
  const isCovariant = field.descriptor.startsWith('[L') && cls.descriptor.startsWith('[L');
  return isCovariant || field.descriptor === cls.descriptor;
}

function onlyHolder(fields: readonly (Field | undefined)[], object: HeapObject): Field | undefined {
  const holders = fields.filter((field) => {
    if (field === undefined || field.jdk || (field.flags & Flag.synthetic) !== 0) return false;
    if (field.isStatic && field.value === object) return true;
    return field.descriptor !== 'Ljava/lang/Object;' && canHold(field, object);
  });
  return new Set(holders).size === 1 ? holders[0] : undefined;
}

/** The field that gets what the instruction allocates, constructs or is given by a call. */
export function fieldStoredIn(flow: DataFlow, pc: number, object: HeapObject): Field | undefined {
  const { graph } = flow;
  const constructs = isCall(graph, pc) && memberAt(graph, pc).name === '<init>';
  const made = constructs ? flow.operandsOf(pc)[0].filter((origin) => origin >= 0) : [pc];
  const stores = [...flow.uses()]
    .filter(([, operands]) => operands.at(-1)?.some((origin) => made.includes(origin)))
    .map(([user]) => fieldAccessAt(graph, user));
  return onlyHolder(
    stores.map((access) => (access?.isWrite ? access.field : undefined)),
    object,
  );
}

function fieldBehind(flow: DataFlow, origins: Origins): Field | undefined {
  const { graph } = flow;
  const [pc] = origins;
  if (origins.length !== 1 || pc < 0) return undefined;
  const field = fieldAccessAt(graph, pc)?.field;
  if (field !== undefined || !isCall(graph, pc)) return field;
  const isView = graph.at(pc).form.op !== Op.InvokeStatic && VIEW.test(memberAt(graph, pc).name);
  return isView ? fieldBehind(flow, flow.operandsOf(pc)[0]) : undefined;
}

/** The field from which the instruction has the object, unless another operand could be it too. */
export function fieldUsedAt(flow: DataFlow, pc: number, object: HeapObject): Field | undefined {
  const fields = flow.operandsOf(pc).map((origins) => fieldBehind(flow, origins));
  const holder = onlyHolder(fields, object);
  return holder === fields[0] || holder?.value === object ? holder : undefined;
}
