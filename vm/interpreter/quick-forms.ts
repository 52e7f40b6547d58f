/**
 * Gives a linked instruction the quick form that does what its step does, where there is one. The
 * interpreter's loop runs these forms itself.
 */
import { Mode, modesWhere } from '../../instrumentation/events/mode.js';
import { slotsOf } from '../classfile/descriptors.js';
import type { Code } from '../code/code.js';
import { Op } from '../code/forms.js';
import { type Instruction, Quick } from '../code/instruction.js';
import { DirectCall, OperationCall } from '../code/links.js';
import { CONDITIONS, NARROWING, type Operation, SHUFFLES } from '../code/operations.js';
import type { Value } from '../heap/values.js';
import type { Constant } from '../linking/constants.js';
import type { Field } from '../loading/field.js';

interface Test {
  readonly quick: Quick;
  readonly datum: Value;
  readonly isNegated: boolean;
}

/** Each test serves one condition and its opposite. */
const TESTS = new Map(
  (
    [
      ['ifeq', 'ifne', Quick.IfEqualsDatum, 0],
      ['ifnull', 'ifnonnull', Quick.IfEqualsDatum, null],
      ['iflt', 'ifge', Quick.IfNegative, null],
      ['ifgt', 'ifle', Quick.IfPositive, null],
      ['if_icmpeq', 'if_icmpne', Quick.IfSame, null],
      ['if_acmpeq', 'if_acmpne', Quick.IfSame, null],
      ['if_icmplt', 'if_icmpge', Quick.IfLess, null],
      ['if_icmpgt', 'if_icmple', Quick.IfGreater, null],
    ] as const
  ).flatMap(([condition, opposite, quick, datum]): [Operation, Test][] => [
    [CONDITIONS[condition], { quick, datum, isNegated: false }],
    [CONDITIONS[opposite], { quick, datum, isNegated: true }],
  ]),
);

const CHECKING = modesWhere((mode) => mode.checks);
const ORDERING = modesWhere((mode) => mode.orders);
const FENCED = modesWhere((mode) => mode.fenced);

/** Whether entering the method and returning from it do nothing more. */
function isPlain(code: Code): boolean {
  return !(code.hasLargeFrame || code.isSynchronized || code.freezes || code.mayLeakFinalFields);
}

function push(instruction: Instruction, value: Value): Quick {
  instruction.datum = value;
  return Quick.Push;
}

/** A backward branch is a preemption point, and so has no quick form. */
function branch(instruction: Instruction): Quick {
  const { code, form, operand, pc } = instruction;
  if (operand <= pc) return Quick.None;
  const target = (instruction.taken = code.at(operand));
  if (form.op === Op.Goto) return Quick.Jump;
  const { quick, datum, isNegated } = TESTS.get(form.operation as Operation) as Test;
  instruction.datum = datum;
  instruction.taken = isNegated ? instruction.next : target;
  instruction.untaken = isNegated ? target : instruction.next;
  return quick;
}

/** The modes in which the pipeline may have to hear of the access: see `observed-access.ts`. */
function observingModes({ form }: Instruction, field: Field): number {
  const isRead = form.op === Op.GetField;
  if (field.mayLeak || (isRead && field.frozen)) return ORDERING;
  const adopting = !isRead && field.adopts ? Mode.library.bit : 0;
  return adopting | (field.checked ? CHECKING : 0) | (field.isFinal ? 0 : FENCED);
}

function accessField(instruction: Instruction, quick: Quick): Quick {
  const { code } = instruction;
  const field = instruction.link as Field;
  const { pipeline } = code.method.owner.vm;
  if (field.isVolatile || slotsOf(field.kind) > 1 || code.callsFence) return Quick.None;
  const doesMore = field.kind in NARROWING || pipeline.escape !== null;
  if (pipeline.countsAccesses || (quick === Quick.PutField && doesMore)) return Quick.None;
  instruction.datum = field.key;
  instruction.slowModes = pipeline.enabled ? observingModes(instruction, field) : 0;
  return quick;
}

function returnFrom(instruction: Instruction): Quick {
  const { code, form } = instruction;
  if (!isPlain(code) || form.kind === 'J' || code.signature.resultKind in NARROWING)
    return Quick.None;
  instruction.datum = form.slots;
  return Quick.Return;
}

function call({ link }: Instruction): Quick {
  if (link instanceof OperationCall) return Quick.None;
  return link instanceof DirectCall ? Quick.CallDirect : Quick.CallVirtual;
}

/** Of the instructions that always go on with the next. */
function straightForm(instruction: Instruction): Quick {
  const { form, link, operand, code } = instruction;
  switch (form.op) {
    case Op.Enter:
      return isPlain(code) ? Quick.Enter : Quick.None;
    case Op.Constant:
      return form.slots === 1 ? push(instruction, form.kind === 'L' ? null : operand) : Quick.None;
    case Op.LoadConstant: {
      const { kind, value, linked } = link as Constant;
      return slotsOf(kind) === 1 && linked === undefined ? push(instruction, value) : Quick.None;
    }
    case Op.Load:
      return form.slots === 1 ? Quick.Load : Quick.None;
    case Op.Store:
      return form.slots === 1 ? Quick.Store : Quick.None;
    case Op.Shuffle:
      if (form.shuffle === SHUFFLES.dup) return Quick.Duplicate;
      return form.shuffle === SHUFFLES.pop ? Quick.Pop : Quick.None;
    case Op.GetField:
      return accessField(instruction, Quick.GetField);
    case Op.PutField:
      return accessField(instruction, Quick.PutField);
    case Op.CheckCast:
      return Quick.CheckCast;
    case Op.InvokeVirtual:
    case Op.InvokeSpecial:
    case Op.InvokeStatic:
    case Op.InvokeInterface:
    case Op.InvokeDynamic:
      return call(instruction);
    default:
      return Quick.None;
  }
}

export function quicken(instruction: Instruction): void {
  const { op } = instruction.form;
  if (op === Op.If || op === Op.Goto) {
    instruction.quick = branch(instruction);
  } else if (op === Op.Return) {
    instruction.quick = returnFrom(instruction);
  } else {
    const quick = straightForm(instruction);
    if (quick !== Quick.None) instruction.untaken = instruction.next;
    instruction.quick = quick;
  }
}
