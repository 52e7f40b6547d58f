/** Sorts the 202 opcodes into the few forms that the two tiers tell apart. */
import { type Kind, slotsOf } from '../classfile/descriptors.js';
import { MNEMONIC_OF } from '../classfile/opcodes.js';
import { CONDITIONS, type Operation, OPERATIONS, type Shuffle, SHUFFLES } from './operations.js';

export enum Op {
  /** No opcode: what happens between a call and a method's first instruction. */
  Enter,
  /** Pushes the operand, or null. */
  Constant,
  LoadConstant,
  Load,
  Store,
  Increment,
  Shuffle,
  Operation,
  If,
  Goto,
  Jsr,
  Ret,
  Switch,
  Return,
  Throw,
  GetStatic,
  PutStatic,
  GetField,
  PutField,
  InvokeVirtual,
  InvokeSpecial,
  InvokeStatic,
  InvokeInterface,
  InvokeDynamic,
  New,
  NewPrimitiveArray,
  NewReferenceArray,
  NewMultiArray,
  ArrayLength,
  ArrayLoad,
  ArrayStore,
  CheckCast,
  InstanceOf,
  MonitorEnter,
  MonitorExit,
}

/** How the bytes after the opcode are read. */
export type Layout =
  | 'none'
  | 's1'
  | 's2'
  | 'u1'
  | 'u2'
  | 'u2u1'
  | 'u2u2'
  | 'local'
  | 'iinc'
  | 'branch'
  | 'branch4'
  | 'table'
  | 'lookup';

export class Form {
  readonly slots: number;

  constructor(
    readonly op: Op,
    readonly layout: Layout = 'none',
    /** The kind of value that it moves, where the opcode tells. */
    readonly kind: Kind = 'V',
    /** An operand that is part of the opcode, as in `iload_2`. */
    readonly implied = 0,
    readonly operation: Operation | null = null,
    readonly shuffle: Shuffle | null = null,
  ) {
    this.slots = slotsOf(kind);
  }
}

export const ENTER = new Form(Op.Enter);

const KINDS: Readonly<Record<string, Kind>> = {
  i: 'I',
  l: 'J',
  f: 'F',
  d: 'D',
  a: 'L',
  b: 'B',
  c: 'C',
  s: 'S',
};

const NAMED: Readonly<Record<string, Form>> = {
  aconst_null: new Form(Op.Constant, 'none', 'L'),
  iconst_m1: new Form(Op.Constant, 'none', 'I', -1),
  bipush: new Form(Op.Constant, 's1', 'I'),
  sipush: new Form(Op.Constant, 's2', 'I'),
  ldc: new Form(Op.LoadConstant, 'u1'),
  ldc_w: new Form(Op.LoadConstant, 'u2'),
  ldc2_w: new Form(Op.LoadConstant, 'u2'),
  iinc: new Form(Op.Increment, 'iinc', 'I'),
  goto: new Form(Op.Goto, 'branch'),
  goto_w: new Form(Op.Goto, 'branch4'),
  jsr: new Form(Op.Jsr, 'branch'),
  jsr_w: new Form(Op.Jsr, 'branch4'),
  ret: new Form(Op.Ret, 'local'),
  tableswitch: new Form(Op.Switch, 'table'),
  lookupswitch: new Form(Op.Switch, 'lookup'),
  return: new Form(Op.Return),
  getstatic: new Form(Op.GetStatic, 'u2'),
  putstatic: new Form(Op.PutStatic, 'u2'),
  getfield: new Form(Op.GetField, 'u2'),
  putfield: new Form(Op.PutField, 'u2'),
  invokevirtual: new Form(Op.InvokeVirtual, 'u2'),
  invokespecial: new Form(Op.InvokeSpecial, 'u2'),
  invokestatic: new Form(Op.InvokeStatic, 'u2'),
  invokeinterface: new Form(Op.InvokeInterface, 'u2u2'),
  invokedynamic: new Form(Op.InvokeDynamic, 'u2u2'),
  new: new Form(Op.New, 'u2'),
  newarray: new Form(Op.NewPrimitiveArray, 'u1'),
  anewarray: new Form(Op.NewReferenceArray, 'u2'),
  multianewarray: new Form(Op.NewMultiArray, 'u2u1'),
  arraylength: new Form(Op.ArrayLength),
  athrow: new Form(Op.Throw),
  checkcast: new Form(Op.CheckCast, 'u2'),
  instanceof: new Form(Op.InstanceOf, 'u2'),
  monitorenter: new Form(Op.MonitorEnter),
  monitorexit: new Form(Op.MonitorExit),
};

const TYPED: Readonly<Record<string, Op>> = {
  const: Op.Constant,
  load: Op.Load,
  store: Op.Store,
  aload: Op.ArrayLoad,
  astore: Op.ArrayStore,
  return: Op.Return,
};

function formOf(mnemonic: string): Form | undefined {
  if (mnemonic === 'wide') return undefined;
  if (mnemonic in NAMED) return NAMED[mnemonic];
  if (mnemonic in OPERATIONS) return new Form(Op.Operation, 'none', 'V', 0, OPERATIONS[mnemonic]);
  if (mnemonic in CONDITIONS) return new Form(Op.If, 'branch', 'V', 0, CONDITIONS[mnemonic]);
  if (mnemonic in SHUFFLES) return new Form(Op.Shuffle, 'none', 'V', 0, null, SHUFFLES[mnemonic]);
  const [action, implied] = mnemonic.slice(1).split('_');
  const hasIndex = (action === 'load' || action === 'store') && implied === undefined;
  return new Form(
    TYPED[action],
    hasIndex ? 'local' : 'none',
    KINDS[mnemonic[0]],
    Number(implied ?? 0),
  );
}

/** By opcode. `wide` is a prefix, and has no form. */
export const FORMS: readonly (Form | undefined)[] = MNEMONIC_OF.map(formOf);
