import type { PrimitiveKind } from '../classfile/descriptors.js';
import { opcodeOf } from '../classfile/opcodes.js';
import { JavaError } from '../java-error.js';
import { type Form, FORMS, Op } from './forms.js';

export const WIDE = opcodeOf('wide');
const FIRST_ARRAY_TYPE = 4;
const ARRAY_TYPES = 'ZCFDBSIJ';

export interface Decoded {
  readonly form: Form;
  readonly length: number;
  /** A constant, a local, a constant pool index, or the pc of a branch's target or a switch's default. */
  readonly operand: number;
  /** An increment, a number of dimensions, or the number of a `lookupswitch`'s pairs. */
  readonly extra: number;
  /** A switch's target pcs. */
  readonly cases: ReadonlyMap<number, number> | null;
}

function plain(form: Form, length: number, operand: number, extra = 0): Decoded {
  return { form, length, operand, extra, cases: null };
}

function decodeSwitch(bytes: Buffer, pc: number, form: Form): Decoded {
  let at = (pc + 4) & ~3;
  const next = (): number => bytes.readInt32BE((at += 4) - 4);
  const operand = pc + next();
  const cases = new Map<number, number>();
  let pairs = 0;
  if (form.layout === 'table') {
    for (let key = next(), last = next(); key <= last; key++) cases.set(key, pc + next());
  } else {
    pairs = next();
    for (let count = pairs; count > 0; count--) cases.set(next(), pc + next());
  }
  return { form, length: at - pc, operand, extra: pairs, cases };
}

export function decode(bytes: Buffer, pc: number): Decoded {
  const wide = bytes[pc] === WIDE;
  const form = FORMS[bytes[wide ? pc + 1 : pc]];
  if (form === undefined)
    throw new JavaError('java/lang/VerifyError', `Bad instruction at offset ${pc}`);
  const first = bytes[pc + 1] | 0;
  const u2 = (first << 8) | bytes[pc + 2];
  switch (form.layout) {
    case 'none':
      return plain(form, 1, form.implied);
    case 's1':
      return plain(form, 2, (first << 24) >> 24);
    case 's2':
      return plain(form, 3, (u2 << 16) >> 16);
    case 'u1':
      return plain(form, 2, first);
    case 'u2':
      return plain(form, 3, u2);
    case 'u2u1':
      return plain(form, 4, u2, bytes[pc + 3]);
    case 'u2u2':
      return plain(form, 5, u2);
    case 'local':
      return wide ? plain(form, 4, bytes.readUInt16BE(pc + 2)) : plain(form, 2, first);
    case 'iinc':
      if (wide) return plain(form, 6, bytes.readUInt16BE(pc + 2), bytes.readInt16BE(pc + 4));
      return plain(form, 3, first, (u2 << 24) >> 24);
    case 'branch':
      return plain(form, 3, pc + ((u2 << 16) >> 16));
    case 'branch4':
      return plain(form, 5, pc + bytes.readInt32BE(pc + 1));
    case 'table':
    case 'lookup':
      return decodeSwitch(bytes, pc, form);
  }
}

/** A method's instructions by pc, in rising order. */
export function decodeAll(bytes: Buffer): Map<number, Decoded> {
  const instructions = new Map<number, Decoded>();
  for (let pc = 0; pc < bytes.length;) {
    const instruction = decode(bytes, pc);
    instructions.set(pc, instruction);
    pc += instruction.length;
  }
  return instructions;
}

export function fallsThrough(op: Op): boolean {
  return op !== Op.Goto && op !== Op.Switch && op !== Op.Return && op !== Op.Throw;
}

export function branchTargets({ form, operand, cases }: Decoded): number[] {
  if (form.op === Op.Switch) return [...new Set([operand, ...(cases?.values() ?? [])])];
  return form.op === Op.If || form.op === Op.Goto ? [operand] : [];
}

/** Where control can go from the instruction at `pc`, other than by an exception or a subroutine. */
export function successorPcs(instruction: Decoded, pc: number): number[] {
  const targets = branchTargets(instruction);
  return fallsThrough(instruction.form.op) ? [...targets, pc + instruction.length] : targets;
}

/** The elements that `newarray` makes for an operand (JVMS table 6.5.newarray-A). */
export function elementKindOf(operand: number): PrimitiveKind | undefined {
  return ARRAY_TYPES[operand - FIRST_ARRAY_TYPE] as PrimitiveKind | undefined;
}
