/** What an instruction takes from the operand stack and leaves on it. */
import type { ConstantPool } from '../classfile/constant-pool.js';
import { Tag } from '../classfile/constant-pool.js';
import { kindOf, slotsOf } from '../classfile/descriptors.js';
import type { Decoded } from '../code/decode.js';
import { Op } from '../code/forms.js';
import { signatureOf } from '../code/signature.js';

/** In slots. `takes` has one entry for each operand, the lowest first. */
export interface StackEffect {
  readonly takes: readonly number[];
  readonly gives: number;
}

function callEffect(descriptor: string, hasReceiver: boolean): StackEffect {
  const { argumentKinds, resultKind } = signatureOf(descriptor, hasReceiver);
  return { takes: argumentKinds.map(slotsOf), gives: slotsOf(resultKind) };
}

function constantSlots(pool: ConstantPool, index: number): number {
  const tag = pool.tag(index);
  if (tag === Tag.Dynamic) return slotsOf(kindOf(pool.dynamic(index).descriptor));
  return tag === Tag.Long || tag === Tag.Double ? 2 : 1;
}

/** Loads, stores, casts and shuffles only move values, and are left to the caller. */
export function stackEffectOf({ form, operand, extra }: Decoded, pool: ConstantPool): StackEffect {
  const fieldSlots = (): number => slotsOf(kindOf(pool.member(operand).descriptor));
  if (form.operation !== null) {
    const { operands, result } = form.operation;
    return { takes: operands.map(slotsOf), gives: form.op === Op.If ? 0 : slotsOf(result) };
  }
  switch (form.op) {
    case Op.Constant:
      return { takes: [], gives: form.slots };
    case Op.LoadConstant:
      return { takes: [], gives: constantSlots(pool, operand) };
    case Op.New:
      return { takes: [], gives: 1 };
    case Op.Return:
      return { takes: form.slots === 0 ? [] : [form.slots], gives: 0 };
    case Op.Switch:
    case Op.Throw:
    case Op.MonitorEnter:
    case Op.MonitorExit:
      return { takes: [1], gives: 0 };
    case Op.GetStatic:
      return { takes: [], gives: fieldSlots() };
    case Op.PutStatic:
      return { takes: [fieldSlots()], gives: 0 };
    case Op.GetField:
      return { takes: [1], gives: fieldSlots() };
    case Op.PutField:
      return { takes: [1, fieldSlots()], gives: 0 };
    case Op.InvokeVirtual:
    case Op.InvokeSpecial:
    case Op.InvokeInterface:
    case Op.InvokeStatic:
      return callEffect(pool.member(operand).descriptor, form.op !== Op.InvokeStatic);
    case Op.InvokeDynamic:
      return callEffect(pool.dynamic(operand).descriptor, false);
    case Op.NewPrimitiveArray:
    case Op.NewReferenceArray:
    case Op.ArrayLength:
    case Op.InstanceOf:
      return { takes: [1], gives: 1 };
    case Op.NewMultiArray:
      return { takes: new Array<number>(extra).fill(1), gives: 1 };
    case Op.ArrayLoad:
      return { takes: [1, 1], gives: form.slots };
    case Op.ArrayStore:
      return { takes: [1, 1, form.slots], gives: 0 };
    default:
      return { takes: [], gives: 0 };
  }
}
