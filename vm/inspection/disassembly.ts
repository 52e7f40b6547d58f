/** A method's bytecode as text, for a report that has no source to show. */
import type { Listing } from '../../instrumentation/events/inspector.js';
import { type ConstantPool, Tag } from '../classfile/constant-pool.js';
import {
  dotted,
  parseMethodDescriptor,
  PRIMITIVE_NAMES,
  type PrimitiveKind,
  sourceNameOf,
} from '../classfile/descriptors.js';
import { MNEMONIC_OF } from '../classfile/opcodes.js';
import { type Decoded, elementKindOf, WIDE } from '../code/decode.js';
import { Op } from '../code/forms.js';
import type { MethodGraph } from './method-graph.js';

/** Of a long method, this many instructions are kept on either side of the marked one. */
const REACH = 40;
const MAX_STRING_LENGTH = 60;
function constantText(pool: ConstantPool, index: number): string {
  switch (pool.tag(index)) {
    case Tag.Integer:
      return String(pool.int(index));
    case Tag.Float:
      return String(pool.float(index));
    case Tag.Long:
      return String(pool.long(index));
    case Tag.Double:
      return String(pool.double(index));
    case Tag.String:
      return JSON.stringify(pool.string(index).slice(0, MAX_STRING_LENGTH));
    case Tag.Class:
      return dotted(pool.className(index));
    case Tag.Field:
    case Tag.Method:
    case Tag.InterfaceMethod: {
      const { classIndex, name } = pool.member(index);
      return `${dotted(pool.className(classIndex))}.${name}`;
    }
    case Tag.Dynamic:
    case Tag.InvokeDynamic:
      return pool.dynamic(index).name;
    default:
      return `#${index}`;
  }
}

function operandText({ form, operand, extra, cases }: Decoded, pool: ConstantPool): string {
  if (form.op === Op.NewPrimitiveArray)
    return PRIMITIVE_NAMES[elementKindOf(operand) as PrimitiveKind];
  if (form.layout === 'none') return '';
  if (form.layout === 'iinc') return `${operand}, ${extra}`;
  if (cases !== null) return `${cases.size} cases, default ${operand}`;
  return form.layout.startsWith('u') ? constantText(pool, operand) : String(operand);
}

function lineAt(graph: MethodGraph, pc: number): string {
  const { bytes } = graph.code;
  const mnemonic = MNEMONIC_OF[bytes[bytes[pc] === WIDE ? pc + 1 : pc]];
  const operand = operandText(graph.at(pc), graph.method.info.pool);
  return `${String(pc).padStart(4)}: ${mnemonic} ${operand}`.trimEnd();
}

export function listingAround(graph: MethodGraph, pc: number): Listing {
  const { owner, name, descriptor } = graph.method;
  const parameters = parseMethodDescriptor(descriptor).parameters.map(sourceNameOf);
  const all = [...graph.instructions.keys()];
  const position = all.indexOf(pc);
  const shown = all.slice(Math.max(0, position - REACH), position + REACH + 1);
  return {
    method: `${dotted(owner.name)}.${name}(${parameters.join(', ')})`,
    lines: shown.map((at) => lineAt(graph, at)),
    marked: shown.indexOf(pc),
  };
}
