/** The rules that hold for every instruction, whether or not control reaches it (JVMS 4.9.1). */
import { Tag } from '../classfile/constant-pool.js';
import { kindOf, MAX_DIMENSIONS, parameterSlots, slotsOf } from '../classfile/descriptors.js';
import { opcodeOf } from '../classfile/opcodes.js';
import { Version } from '../classfile/versions.js';
import { branchTargets, decode, type Decoded, elementKindOf, WIDE } from '../code/decode.js';
import { FORMS, Op } from '../code/forms.js';
import { demand, Fault } from './fault.js';
import type { MethodCheck } from './method-check.js';
import { THROWABLE } from './types.js';

const LDC2_W = opcodeOf('ldc2_w');

const CONSTANT_TYPES: Readonly<Partial<Record<Tag, string>>> = {
  [Tag.Integer]: 'I',
  [Tag.Float]: 'F',
  [Tag.Long]: 'J',
  [Tag.Double]: 'D',
  [Tag.String]: 'Ljava/lang/String;',
  [Tag.Class]: 'Ljava/lang/Class;',
  [Tag.MethodType]: 'Ljava/lang/invoke/MethodType;',
  [Tag.MethodHandle]: 'Ljava/lang/invoke/MethodHandle;',
};

/** The descriptor of what `ldc` pushes. */
export function constantDescriptor({ file: { pool } }: MethodCheck, index: number): string {
  const tag = pool.tagOrNone(index);
  const descriptor =
    tag === Tag.Dynamic ? pool.dynamic(index).descriptor : tag && CONSTANT_TYPES[tag];
  demand(descriptor !== undefined, 'Illegal type in constant pool');
  return descriptor;
}

function demandTag({ file }: MethodCheck, index: number, wanted: Tag): void {
  demand(file.pool.tagOrNone(index) === wanted, 'Illegal type in constant pool');
}

function dimensionsAt(check: MethodCheck, index: number): number {
  demandTag(check, index, Tag.Class);
  return check.file.pool.className(index).lastIndexOf('[') + 1;
}

function checkCall(check: MethodCheck, { form: { op }, operand }: Decoded): void {
  const { pool, majorVersion } = check.file;
  const mayBeInInterface = op !== Op.InvokeVirtual && majorVersion >= Version.java8;
  const inInterface =
    op === Op.InvokeInterface ||
    (mayBeInInterface && pool.tagOrNone(operand) === Tag.InterfaceMethod);
  demandTag(check, operand, inInterface ? Tag.InterfaceMethod : Tag.Method);
  const { name, descriptor } = pool.member(operand);
  const isConstruction = op === Op.InvokeSpecial && name === '<init>';
  demand(name[0] !== '<' || isConstruction, 'Illegal call to internal method');
  if (op !== Op.InvokeInterface) return;
  const { bytes } = check.code;
  const isRight = bytes[check.pc + 3] === 1 + parameterSlots(descriptor) && !bytes[check.pc + 4];
  demand(isRight, 'Inconsistent args count operand in invokeinterface');
}

/** Only classes before Java 7 must pad a switch with zeros. */
function checkSwitch(
  { code: { bytes }, file, pc }: MethodCheck,
  { form, cases, extra }: Decoded,
): void {
  const keys = [...(cases?.keys() ?? [])];
  demand(form.layout !== 'table' || keys.length > 0, 'Empty range in tableswitch');
  demand(
    keys.every((key, index) => index === 0 || keys[index - 1] < key),
    'Unsorted lookupswitch',
  );
  demand(form.layout === 'table' || keys.length === extra, 'Repeated key in lookupswitch');
  const padding = bytes.subarray(pc + 1, (pc + 4) & ~3);
  const isPadded = file.majorVersion >= Version.java7 || padding.every((byte) => byte === 0);
  demand(isPadded, 'Nonzero padding in a switch');
}

function checkOperands(check: MethodCheck, instruction: Decoded): void {
  const { form, operand, extra } = instruction;
  switch (form.op) {
    case Op.LoadConstant: {
      const slots = check.code.bytes[check.pc] === LDC2_W ? 2 : 1;
      const fits = slotsOf(kindOf(constantDescriptor(check, operand))) === slots;
      return demand(fits, 'Illegal type in constant pool');
    }
    case Op.Load:
    case Op.Store:
    case Op.Increment:
    case Op.Ret:
      return demand(
        operand + Math.max(1, form.slots) <= check.code.maxLocals,
        'Illegal local variable number',
      );
    case Op.GetStatic:
    case Op.PutStatic:
    case Op.GetField:
    case Op.PutField:
      return demandTag(check, operand, Tag.Field);
    case Op.InvokeVirtual:
    case Op.InvokeSpecial:
    case Op.InvokeStatic:
    case Op.InvokeInterface:
      return checkCall(check, instruction);
    case Op.Switch:
      return checkSwitch(check, instruction);
    case Op.InvokeDynamic:
      demand(check.code.bytes.readUInt16BE(check.pc + 3) === 0, 'Nonzero operand of invokedynamic');
      return demandTag(check, operand, Tag.InvokeDynamic);
    case Op.CheckCast:
    case Op.InstanceOf:
      return demandTag(check, operand, Tag.Class);
    case Op.New:
      return demand(dimensionsAt(check, operand) === 0, 'Illegal use of new on an array class');
    case Op.NewPrimitiveArray:
      return demand(elementKindOf(operand) !== undefined, 'Illegal array type');
    case Op.NewReferenceArray:
      return demand(dimensionsAt(check, operand) < MAX_DIMENSIONS, 'Too many array dimensions');
    case Op.NewMultiArray:
      return demand(extra > 0 && extra <= dimensionsAt(check, operand), 'Illegal dimension');
  }
}

function decodeWhole(bytes: Buffer, pc: number): Decoded {
  const isWide = bytes[pc] === WIDE;
  const layout = FORMS[bytes[isWide ? pc + 1 : pc]]?.layout;
  demand(isWide ? layout === 'local' || layout === 'iinc' : !!layout, 'Bad instruction');
  try {
    const instruction = decode(bytes, pc);
    if (pc + instruction.length <= bytes.length) return instruction;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new Fault('Code stops in the middle of an instruction');
}

function checkHandlers(check: MethodCheck): void {
  const { code, instructions } = check;
  for (const handler of code.handlers) {
    check.pc = handler.handler;
    const ends = [handler.start, handler.end, handler.handler];
    const isAligned = ends.every((pc) => pc === code.bytes.length || instructions[pc]);
    demand(isAligned, 'Illegal exception table range or handler');
    check.assign(check.caughtType(handler), THROWABLE, 'in exception handler');
  }
}

/** Fills in `check.instructions`. */
export function decodeAll(check: MethodCheck): void {
  const { code, instructions } = check;
  const branches = [];
  for (let pc = 0; pc < code.bytes.length;) {
    check.pc = pc;
    const instruction = (instructions[pc] = decodeWhole(code.bytes, pc));
    const { op } = instruction.form;
    checkOperands(check, instruction);
    if (op === Op.If || op === Op.Goto || op === Op.Switch || op === Op.Jsr) branches.push(pc);
    pc += instruction.length;
  }
  for (const pc of branches) {
    check.pc = pc;
    const branch = instructions[pc] as Decoded;
    for (const target of [branch.operand, ...branchTargets(branch)])
      demand(instructions[target] !== undefined, 'Illegal target of jump or branch');
  }
  checkHandlers(check);
}
