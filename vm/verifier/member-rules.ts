/** The type rules of field accesses and calls (JVMS 4.10.1.8 and 4.10.1.9). */
import { Flag } from '../classfile/access-flags.js';
import type { MemberReference } from '../classfile/constant-pool.js';
import { descriptorOf, parseMethodDescriptor } from '../classfile/descriptors.js';
import { Version } from '../classfile/versions.js';
import type { Decoded } from '../code/decode.js';
import { Op } from '../code/forms.js';
import { lookUpField } from '../linking/lookup.js';
import { badType, demand } from './fault.js';
import { type MethodCheck, ON_STACK } from './method-check.js';
import type { TypeFrame } from './type-frame.js';
import { isUninitialized, OBJECT, pcOf, type Type, typeOf, UNINITIALIZED_THIS } from './types.js';

/**
 * A superclass's protected member from another package may be used only on this class's own
 * instances. Old classes are spared the rule, whose inferred types differ from HotSpot's.
 */
function checkProtected(check: MethodCheck, member: MemberReference, receiver: Type): void {
  if (receiver === check.ownType || check.file.majorVersion < Version.java7) return;
  const { owner } = check.method;
  const { classIndex, name, descriptor } = member;
  const className = check.file.pool.className(classIndex);
  const named = owner.superclass?.ancestry.find((each) => each.name === className);
  if (named === undefined) return;
  const found =
    descriptor[0] === '('
      ? named.inheritedMethod(name, descriptor)
      : lookUpField(named, name, descriptor);
  if (found === undefined || !(found.flags & Flag.protected) || found.owner.isSamePackage(owner))
    return;
  // An array's `clone` is public.
  if (receiver[0] === '[' && name === 'clone') return;
  const where = 'in access to protected data';
  if (receiver === OBJECT) throw badType(where, receiver, owner.sourceName());
  check.assign(receiver, check.ownType, where);
}

export function accessField(check: MethodCheck, frame: TypeFrame, instruction: Decoded): void {
  const { op } = instruction.form;
  const member = check.file.pool.member(instruction.operand);
  const type = typeOf(member.descriptor);
  if (op === Op.PutStatic || op === Op.PutField) check.pop(frame, type);
  if (op === Op.GetField || op === Op.PutField) {
    const holder = check.classType(member.classIndex);
    const receiver = frame.pop();
    // A constructor may set its own class's fields before it calls `super(...)`.
    const isEarly =
      op === Op.PutField && receiver === UNINITIALIZED_THIS && holder === check.ownType;
    if (!isEarly) {
      check.assign(receiver, holder, ON_STACK);
      checkProtected(check, member, receiver);
    }
  }
  if (op === Op.GetStatic || op === Op.GetField) frame.push(type);
}

function construct(check: MethodCheck, frame: TypeFrame, member: MemberReference): void {
  const named = check.classType(member.classIndex);
  const receiver = frame.pop();
  if (!isUninitialized(receiver)) throw badType(ON_STACK, receiver, 'an uninitialized object');
  check.spend(frame.size);
  if (receiver === UNINITIALIZED_THIS) {
    const superType = descriptorOf(check.file.superName as string);
    demand(named === check.ownType || named === superType, 'Bad <init> method call');
    frame.replace(receiver, check.ownType);
    frame.thisUninitialized = false;
  } else {
    const allocation = check.instructions[pcOf(receiver)] as Decoded;
    demand(named === check.classType(allocation.operand), 'Call to wrong <init> method');
    checkProtected(check, member, named);
    frame.replace(receiver, named);
  }
}

function popReceiver(check: MethodCheck, frame: TypeFrame, op: Op, member: MemberReference): void {
  if (member.name === '<init>') return construct(check, frame, member);
  const named = check.classType(member.classIndex);
  if (op === Op.InvokeSpecial) {
    const { ancestry } = check.method.owner;
    const isInherited =
      named === check.ownType || ancestry.some((each) => each.descriptor === named);
    demand(
      isInherited || check.file.majorVersion >= Version.java6,
      'Illegal use of nonvirtual call',
    );
    check.assign(check.ownType, named, 'in invokespecial');
    check.pop(frame, check.ownType);
  } else {
    const receiver = check.pop(frame, named);
    if (op === Op.InvokeVirtual) checkProtected(check, member, receiver);
  }
}

export function invoke(check: MethodCheck, frame: TypeFrame, { form, operand }: Decoded): void {
  const { pool } = check.file;
  const member = form.op === Op.InvokeDynamic ? null : pool.member(operand);
  const { parameters, result } = parseMethodDescriptor(
    (member ?? pool.dynamic(operand)).descriptor,
  );
  for (let index = parameters.length - 1; index >= 0; index--)
    check.pop(frame, typeOf(parameters[index]));
  if (member !== null && form.op !== Op.InvokeStatic) popReceiver(check, frame, form.op, member);
  if (result !== 'V') frame.push(typeOf(result));
}
