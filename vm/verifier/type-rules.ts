/** What each instruction needs of a frame, and leaves in it (JVMS 4.10.1.9). */
import {
  type Kind,
  kindOf,
  PRIMITIVE_NAMES,
  type PrimitiveKind,
} from '../classfile/descriptors.js';
import { type Decoded, elementKindOf } from '../code/decode.js';
import { Op } from '../code/forms.js';
import type { Operation, Shuffle } from '../code/operations.js';
import { badType, demand } from './fault.js';
import { accessField, invoke } from './member-rules.js';
import { type MethodCheck, ON_STACK } from './method-check.js';
import { constantDescriptor } from './static-rules.js';
import type { TypeFrame } from './type-frame.js';
import {
  INT,
  isObject,
  isReturnAddress,
  isUninitialized,
  isWide,
  membersOf,
  NULL,
  OBJECT,
  returnAddress,
  SECOND_HALF,
  THROWABLE,
  TOP,
  type Type,
  typeOf,
  uninitializedAt,
  unionOf,
} from './types.js';

const IN_LOCAL = 'in local variable';

/** An uninitialized object may be moved, compared and locked. */
function demandKind(type: Type, kind: Kind, where: string): Type {
  if (kind === 'L' ? isObject(type) || isUninitialized(type) : type === kind) return type;
  throw badType(where, type, kind === 'L' ? 'a reference' : PRIMITIVE_NAMES[kind]);
}

function popKind(frame: TypeFrame, kind: Kind): Type {
  return demandKind(frame.pop(), kind, ON_STACK);
}

function load(frame: TypeFrame, index: number, kind: Kind): Type {
  const type = demandKind(frame.local(index), kind, IN_LOCAL);
  if (isWide(type) && frame.local(index + 1) !== SECOND_HALF)
    throw badType(IN_LOCAL, SECOND_HALF, PRIMITIVE_NAMES[kind as PrimitiveKind]);
  return type;
}

function store(frame: TypeFrame, index: number, kind: Kind): void {
  const type = frame.pop();
  const isLink = kind === 'L' && isReturnAddress(type);
  frame.store(index, isLink ? type : demandKind(type, kind, ON_STACK));
}

/** Slots move in the groups that the instruction names, and no long or double may straddle two. */
function shuffle({ stack }: TypeFrame, { pops, pushes }: Shuffle, maxStack: number): void {
  demand(stack.length >= pops, 'Operand stack underflow');
  const popped = stack.splice(stack.length - pops);
  let isWhole = popped[0] !== SECOND_HALF;
  pushes.forEach((from, at) => {
    if (popped[from] === SECOND_HALF && pushes[at - 1] !== from - 1) isWhole = false;
    stack.push(popped[from]);
  });
  demand(isWhole, `Bad type ${ON_STACK}: a long or double would be split`);
  demand(stack.length <= maxStack, 'Operand stack overflow');
}

function popOperands(frame: TypeFrame, { operands }: Operation): void {
  for (let index = operands.length - 1; index >= 0; index--) popKind(frame, operands[index]);
}

function holdsKind(array: Type, kind: Kind): boolean {
  if (array[0] !== '[') return false;
  if (kind === 'V') return true;
  if (kind === 'L') return array.length > 2;
  return array[1] === kind || (kind === 'B' && array[1] === 'Z');
}

/** Returns the types that the array may have. The kind `V` admits any array. */
function popArray(frame: TypeFrame, kind: Kind): Type[] {
  const type = frame.pop();
  const members = membersOf(type);
  if (members.every((member) => holdsKind(member, kind))) return members;
  const elements = kind === 'L' ? 'references' : PRIMITIVE_NAMES[kind];
  throw badType(ON_STACK, type, kind === 'V' ? 'an array' : `an array of ${elements}`);
}

function loadElement(frame: TypeFrame, kind: Kind): void {
  popKind(frame, 'I');
  const arrays = popArray(frame, kind);
  frame.push(kind === 'L' ? unionOf(arrays.map((array) => array.slice(1))) : typeOf(kind));
}

function storeElement(check: MethodCheck, frame: TypeFrame, kind: Kind): void {
  check.pop(frame, kind === 'L' ? OBJECT : typeOf(kind));
  popKind(frame, 'I');
  popArray(frame, kind);
}

function leave(check: MethodCheck, frame: TypeFrame, kind: Kind): void {
  demand(kind === kindOf(check.resultType), 'Wrong return type in function');
  if (kind !== 'V') check.pop(frame, check.resultType);
  const returnsEarly = frame.thisUninitialized && check.method.name === '<init>';
  demand(!returnsEarly, 'Constructor must call super() or this() before return');
}

/** An object from an earlier round of a loop must not pass for the new one. */
function allocate(check: MethodCheck, frame: TypeFrame): void {
  const type = uninitializedAt(check.pc);
  check.spend(frame.size);
  frame.replace(type, TOP);
  frame.push(type);
}

function allocateArray(frame: TypeFrame, type: Type, lengths: number): void {
  for (let count = 0; count < lengths; count++) popKind(frame, 'I');
  frame.push(type);
}

/** Turns the frame before the instruction at `check.pc` into the one after it. */
export function applyRule(check: MethodCheck, frame: TypeFrame, instruction: Decoded): void {
  const { form, operand } = instruction;
  switch (form.op) {
    case Op.Constant:
      return frame.push(form.kind === 'L' ? NULL : form.kind);
    case Op.LoadConstant:
      return frame.push(typeOf(constantDescriptor(check, operand)));
    case Op.Load:
      return frame.push(load(frame, operand, form.kind));
    case Op.Store:
      return store(frame, operand, form.kind);
    case Op.Increment:
      return void load(frame, operand, 'I');
    case Op.Shuffle:
      return shuffle(frame, form.shuffle as Shuffle, check.code.maxStack);
    case Op.Operation:
      popOperands(frame, form.operation as Operation);
      return frame.push((form.operation as Operation).result);
    case Op.If:
      return popOperands(frame, form.operation as Operation);
    case Op.Switch:
      return void popKind(frame, 'I');
    case Op.Jsr:
      return frame.push(returnAddress(check.pc + instruction.length));
    case Op.Ret:
      if (isReturnAddress(frame.local(operand))) return;
      throw badType(IN_LOCAL, frame.local(operand), 'a return address');
    case Op.Return:
      return leave(check, frame, form.kind);
    case Op.Throw:
      return void check.pop(frame, THROWABLE);
    case Op.GetStatic:
    case Op.PutStatic:
    case Op.GetField:
    case Op.PutField:
      return accessField(check, frame, instruction);
    case Op.InvokeVirtual:
    case Op.InvokeSpecial:
    case Op.InvokeStatic:
    case Op.InvokeInterface:
    case Op.InvokeDynamic:
      return invoke(check, frame, instruction);
    case Op.New:
      return allocate(check, frame);
    case Op.NewPrimitiveArray:
      return allocateArray(frame, `[${elementKindOf(operand)}`, 1);
    case Op.NewReferenceArray:
      return allocateArray(frame, `[${check.classType(operand)}`, 1);
    case Op.NewMultiArray:
      return allocateArray(frame, check.classType(operand), instruction.extra);
    case Op.ArrayLength:
      popArray(frame, 'V');
      return frame.push(INT);
    case Op.ArrayLoad:
      return loadElement(frame, form.kind);
    case Op.ArrayStore:
      return storeElement(check, frame, form.kind);
    case Op.CheckCast:
    case Op.InstanceOf:
      check.pop(frame, OBJECT);
      return frame.push(form.op === Op.CheckCast ? check.classType(operand) : INT);
    case Op.MonitorEnter:
    case Op.MonitorExit:
      return void popKind(frame, 'L');
    case Op.Goto:
    case Op.Enter:
      return;
    default:
      form.op satisfies never;
  }
}
