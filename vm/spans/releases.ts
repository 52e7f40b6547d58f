/**
 * Which instructions may end a release-free span. The answer comes from classes that are already
 * loaded, since loading one could run the program's own loader: what is unknown may release.
 */
import { Flag } from '../classfile/access-flags.js';
import { readCode } from '../classfile/attributes.js';
import { Tag } from '../classfile/constant-pool.js';
import type { Code } from '../code/code.js';
import { decode, type Decoded } from '../code/decode.js';
import { Op } from '../code/forms.js';
import { METHOD_OPERATIONS } from '../code/operations.js';
import { lookUpField, lookUpMethod } from '../linking/lookup.js';
import type { ClassVersion } from '../loading/class-version.js';
import type { Field } from '../loading/field.js';
import { ClassState, type JavaClass } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';

/** How many calls deep a callee's own callees are examined. */
const MAX_DEPTH = 3;
const MAX_CALLEE_BYTES = 400;
const PLAIN_CONSTANTS = new Set([Tag.Integer, Tag.Float, Tag.Long, Tag.Double, Tag.String]);

function loadedClass({ cls: from, pool }: ClassVersion, index: number): JavaClass | undefined {
  const name = pool.className(index);
  if (name === from.name) return from;
  // No other loader may define a class in `java`.
  const { bootLoader } = from.vm.classes;
  return (name.startsWith('java/') ? bootLoader : from.loader).classes.get(name);
}

export function loadedField(from: ClassVersion, index: number): Field | undefined {
  const { classIndex, name, descriptor } = from.pool.member(index);
  const cls = loadedClass(from, classIndex);
  return cls === undefined ? undefined : lookUpField(cls, name, descriptor);
}

/** An application's initializer ends with a release. While a class's own code runs, its own is past. */
function mayInitialize(from: ClassVersion, cls: JavaClass | undefined): boolean {
  return cls === undefined || (cls !== from.cls && cls.state !== ClassState.Initialized);
}

/** A constructor that freezes final fields starts a new epoch, as a release does. */
function methodMayRelease(root: Code, method: Method, depth: number): boolean {
  const { owner, name, descriptor } = method;
  if (`${owner.name}.${name}${descriptor}` in METHOD_OPERATIONS) return false;
  // A JDK method may have a native or an observer in place of its bytecode, and so may the API's.
  const isOpaque =
    owner.jdk || owner.name.startsWith('racecheck/') || method.has(Flag.native | Flag.abstract);
  if (depth > MAX_DEPTH || isOpaque || method.has(Flag.synchronized)) return true;
  if (method.freezes) return true;
  root.relyOn(owner);
  const { bytes } = readCode(method.info);
  for (let pc = 0; pc < bytes.length;) {
    const instruction = decode(bytes, pc);
    if (pc > MAX_CALLEE_BYTES || mayRelease(root, method.version, instruction, depth)) return true;
    pc += instruction.length;
  }
  return false;
}

function callMayRelease(
  root: Code,
  from: ClassVersion,
  { form, operand }: Decoded,
  depth: number,
): boolean {
  const { classIndex, name, descriptor } = from.pool.member(operand);
  const cls = loadedClass(from, classIndex);
  const method = cls === undefined ? undefined : lookUpMethod(cls, name, descriptor);
  if (
    method === undefined ||
    (method.isStatic && !method.owner.jdk && mayInitialize(from, method.owner))
  )
    return true;
  const isExact =
    form.op === Op.InvokeSpecial
      ? name === '<init>' || method.owner === from.cls
      : !method.isOverridable;
  return !isExact || methodMayRelease(root, method.current, depth + 1);
}

/** Whether an instruction in the code of `from` may release. An acquire ends no span. `root` notes what the answer relies on. */
export function mayRelease(
  root: Code,
  from: ClassVersion,
  instruction: Decoded,
  depth = 0,
): boolean {
  const { form, operand } = instruction;
  switch (form.op) {
    case Op.MonitorExit:
    case Op.InvokeDynamic:
      return true;
    case Op.GetField:
    case Op.PutField:
    case Op.GetStatic:
    case Op.PutStatic: {
      const field = loadedField(from, operand);
      if (field === undefined || (field.isStatic && mayInitialize(from, field.owner))) return true;
      return field.isVolatile && (form.op === Op.PutField || form.op === Op.PutStatic);
    }
    case Op.InvokeVirtual:
    case Op.InvokeSpecial:
    case Op.InvokeStatic:
    case Op.InvokeInterface:
      return callMayRelease(root, from, instruction, depth);
    case Op.New:
      return mayInitialize(from, loadedClass(from, operand));
    case Op.NewReferenceArray:
    case Op.CheckCast:
    case Op.InstanceOf:
      return loadedClass(from, operand) === undefined;
    case Op.NewMultiArray:
      return from.pool.className(operand).endsWith(';');
    case Op.LoadConstant:
      return !PLAIN_CONSTANTS.has(from.pool.tag(operand));
    default:
      return false;
  }
}
