/** Resolves what an instruction refers to, and applies its linking checks (JVMS 6.5). */
import { Role } from '../../instrumentation/events/mode.js';
import { Flag } from '../classfile/access-flags.js';
import type { PrimitiveKind } from '../classfile/descriptors.js';
import { elementKindOf } from '../code/decode.js';
import { Op } from '../code/forms.js';
import type { Instruction } from '../code/instruction.js';
import { DirectCall, type Link, OperationCall, VirtualCall } from '../code/links.js';
import { METHOD_OPERATIONS, type Operation } from '../code/operations.js';
import { signatureOf } from '../code/signature.js';
import { incompatibleChange, JavaError } from '../java-error.js';
import type { ClassVersion } from '../loading/class-version.js';
import type { Field } from '../loading/field.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';
import { droppedUpdate } from '../ordering/dropped-updates.js';
import type { Env, Task } from '../task.js';
import { linkCallSite } from './call-sites.js';
import { resolveConstant } from './constants.js';
import { isSignaturePolymorphic, lookUpMethod } from './lookup.js';
import { linkPolymorphicCall } from './polymorphic-calls.js';
import { resolveClass, resolveField, resolveMethod } from './resolution.js';

type Linker = (env: Env, from: ClassVersion, instruction: Instruction) => Task<Link>;

function* linkField(env: Env, from: ClassVersion, { form, operand }: Instruction): Task<Field> {
  const field = yield* resolveField(env, from, operand);
  const wantsStatic = form.op === Op.GetStatic || form.op === Op.PutStatic;
  if (field.isStatic !== wantsStatic) {
    throw incompatibleChange(
      `Expected ${wantsStatic ? '' : 'non-'}static field ${field.qualifiedName}`,
    );
  }
  if (
    field.isFinal &&
    field.owner !== from.cls &&
    (form.op === Op.PutField || form.op === Op.PutStatic)
  ) {
    const message = `Update to final field ${field.qualifiedName} attempted from a different class (${from.cls.binaryName()})`;
    throw new JavaError('java/lang/IllegalAccessError', message);
  }
  return field;
}

/** A call through `super` starts at the direct superclass, whichever class the instruction names. */
function selectSpecial(from: JavaClass, method: Method): Method {
  const isSuperCall =
    method.name !== '<init>' && !method.owner.isInterface && method.owner !== from;
  if (
    !isSuperCall ||
    from.superclass === null ||
    !from.isSubtypeOf(method.owner) ||
    method.has(Flag.private)
  )
    return method;
  return lookUpMethod(from.superclass, method.name, method.descriptor) ?? method;
}

const CLASSES_WITH_OPERATIONS = new Set(
  Object.keys(METHOD_OPERATIONS).map((key) => key.split('.')[0]),
);

function operationOf({ owner, name, descriptor }: Method): Operation | undefined {
  if (!CLASSES_WITH_OPERATIONS.has(owner.name)) return undefined;
  return METHOD_OPERATIONS[`${owner.name}.${name}${descriptor}`];
}

function* linkCall(env: Env, from: ClassVersion, instruction: Instruction): Task<Link> {
  const { form, operand } = instruction;
  const method = yield* resolveMethod(env, from, operand);
  const wantsStatic = form.op === Op.InvokeStatic;
  if (method.isStatic !== wantsStatic) {
    throw incompatibleChange(
      `${wantsStatic ? 'Expected static' : 'Expecting non-static'} method ${method.describe()}`,
    );
  }
  if (isSignaturePolymorphic(method)) {
    const { descriptor } = from.pool.member(operand);
    return new DirectCall(
      yield* linkPolymorphicCall(env, from.cls, method, descriptor),
      signatureOf(descriptor, !wantsStatic),
      !wantsStatic,
    );
  }
  const { signature } = method;
  const operation = operationOf(method);
  if (operation !== undefined) return new OperationCall(operation);
  if (wantsStatic) return new DirectCall(method, signature, false, method.owner);
  if (form.op === Op.InvokeSpecial)
    return new DirectCall(selectSpecial(from.cls, method), signature, true);
  const quiet = droppedUpdate(instruction, method);
  if (quiet !== undefined) return new DirectCall(quiet, signature, true);
  return method.isOverridable
    ? new VirtualCall(method, signature)
    : new DirectCall(method, signature, true);
}

function* linkNew(env: Env, from: ClassVersion, { operand }: Instruction): Task<JavaClass> {
  const cls = yield* resolveClass(env, from, operand);
  if (cls.has(Flag.abstract | Flag.interface))
    throw new JavaError('java/lang/InstantiationError', cls.binaryName());
  return cls;
}

const linkClass: Linker = (env, from, { operand }) => resolveClass(env, from, operand);

const LINKERS: Partial<Record<Op, Linker>> = {
  [Op.LoadConstant]: (env, from, { operand }) => resolveConstant(env, from, operand),
  [Op.GetStatic]: linkField,
  [Op.PutStatic]: linkField,
  [Op.GetField]: linkField,
  [Op.PutField]: linkField,
  [Op.InvokeVirtual]: linkCall,
  [Op.InvokeSpecial]: linkCall,
  [Op.InvokeStatic]: linkCall,
  [Op.InvokeInterface]: linkCall,
  [Op.InvokeDynamic]: linkCallSite,
  [Op.New]: linkNew,
  [Op.NewPrimitiveArray]: function* (env, _from, { operand }) {
    return env.vm.classes.primitive(elementKindOf(operand) as PrimitiveKind).arrayClass();
  },
  [Op.NewReferenceArray]: function* (env, from, { operand }) {
    return (yield* resolveClass(env, from, operand)).arrayClass();
  },
  [Op.NewMultiArray]: linkClass,
  [Op.CheckCast]: linkClass,
  [Op.InstanceOf]: linkClass,
};

export function needsLink(op: Op): boolean {
  return LINKERS[op] !== undefined;
}

/** If two threads link an instruction at once, the first to finish wins. */
export function* linkInstruction(env: Env, instruction: Instruction): Task<void> {
  const linker = LINKERS[instruction.form.op] as Linker;
  const link = yield* linker(env, instruction.code.method.version, instruction);
  instruction.link ??= link;
  env.vm.journal?.instructionLinked(instruction);
  if (instruction.code.method.role === Role.Application) env.vm.threads.reachNewCode();
}
