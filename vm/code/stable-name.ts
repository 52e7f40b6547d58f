/** Names an instruction in a way that survives moved lines and renumbered lambdas. */
import { Flag } from '../classfile/access-flags.js';
import { readCode } from '../classfile/attributes.js';
import { Tag } from '../classfile/constant-pool.js';
import { dotted } from '../classfile/descriptors.js';
import type { Method } from '../loading/method.js';
import { decode, decodeAll, type Decoded } from './decode.js';
import { Op } from './forms.js';

/** javac numbers lambdas and anonymous classes by their order in the file. */
export function withoutNumbers(name: string): string {
  return name.replace(/\$\d+/g, '$');
}

/** Counts the instructions like the one at `pc` that come before it, in methods of the same name. */
function ordinalOf(
  method: Method,
  pc: number,
  keyOf: (it: Decoded) => unknown = ({ operand }) => operand,
): number {
  const wanted = decode(readCode(method.info).bytes, pc);
  const key = keyOf(wanted);
  const name = withoutNumbers(method.name);
  let ordinal = 0;
  for (const first of method.owner.methods.slice(0, method.index + 1)) {
    const each = first.inVersion(method.version);
    if (withoutNumbers(each.name) !== name || each.has(Flag.native | Flag.abstract)) continue;
    for (const [at, other] of decodeAll(readCode(each.info).bytes)) {
      const isEarlier = each !== method || at < pc;
      if (isEarlier && other.form === wanted.form && keyOf(other) === key) ordinal++;
    }
  }
  return ordinal;
}

/**
 * The entry of a synchronized method goes by its first instruction. JaCoCo puts some before that, to
 * fetch the array of its probes and store it in a local variable.
 */
function firstOwnPc(method: Method): number {
  const { pool } = method.info;
  const instructions = [...decodeAll(readCode(method.info).bytes)];
  const [[, { form, operand }]] = instructions;
  const isDynamic = form.op === Op.LoadConstant && pool.tag(operand) === Tag.Dynamic;
  const fetched = isDynamic
    ? pool.dynamic(operand)
    : form.op === Op.InvokeStatic && pool.member(operand);
  if (!fetched || !fetched.name.startsWith('$jacoco')) return 0;
  const store = instructions.findIndex(([, each]) => each.form.op === Op.Store);
  return instructions[store + 1]?.[0] ?? 0;
}

export function stableNameOf(method: Method, pc: number): string {
  const name = withoutNumbers(`${method.owner.name}.${method.name}`);
  return pc < 0 ? name : `${name}#${ordinalOf(method, pc === 0 ? firstOwnPc(method) : pc)}`;
}

/** The method that the instruction calls, or the class that it makes. Empty for a simple array. */
function makerOf({ info: { pool } }: Method, { form, operand }: Decoded): string {
  switch (form.op) {
    case Op.New:
    case Op.NewMultiArray:
      return dotted(pool.className(operand));
    case Op.InvokeVirtual:
    case Op.InvokeInterface:
    case Op.InvokeSpecial:
    case Op.InvokeStatic: {
      const { classIndex, name, descriptor } = pool.member(operand);
      return `${pool.className(classIndex)}.${name}${descriptor}`;
    }
    case Op.InvokeDynamic:
      return pool.dynamic(operand).name;
    default:
      return '';
  }
}

/** Tells the instruction from all others of its method that make an object of the same type. */
export function stableMakerOf(method: Method, pc: number): { maker: string; ordinal: number } {
  const stable = (each: Decoded): string => withoutNumbers(makerOf(method, each));
  return {
    maker: stable(decode(readCode(method.info).bytes, pc)),
    ordinal: ordinalOf(method, pc, (each) => stable(each) || each.operand),
  };
}
