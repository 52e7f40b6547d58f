/** Fills in `java.lang.invoke.MemberName`, the JDK's handle on a resolved field or method. */
import { Flag } from '../classfile/access-flags.js';
import { ReferenceKind } from '../classfile/constant-pool.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Field } from '../loading/field.js';
import type { Method } from '../loading/method.js';
import { isTrustedFinal } from '../reflection/reflected-members.js';
import type { Vm } from '../vm.js';

export const MemberFlag = {
  method: 0x10000,
  constructor: 0x20000,
  field: 0x40000,
  callerSensitive: 0x100000,
  trustedFinal: 0x200000,
  hidden: 0x400000,
};
const KIND_SHIFT = 24;
const KIND_MASK = 0xf;

export function referenceKindOf(memberName: HeapObject): ReferenceKind {
  return ((memberName.$flags as number) >>> KIND_SHIFT) & KIND_MASK;
}

/** A `ResolvedMethodName`, behind which the VM keeps the member. */
export function resolvedName(vm: Vm, member: Field | Method): HeapObject {
  const cls = vm.classes.bootClass('java/lang/invoke/ResolvedMethodName');
  const resolved = vm.heap.newObject(cls, vm.housekeeping);
  resolved.notes().payload = member;
  if (cls.instanceFields.length > 0) resolved.$vmholder = member.owner.mirror;
  return resolved;
}

export function isCallerSensitive(method: Method): boolean {
  return method.hasJdkAnnotation('Ljdk/internal/reflect/CallerSensitive;');
}

function describe(
  vm: Vm,
  memberName: HeapObject,
  member: Field | Method,
  flags: number,
  kind: ReferenceKind,
): void {
  memberName.$method = resolvedName(vm, member);
  memberName.$clazz = member.owner.mirror;
  memberName.$flags = member.flags | flags | (kind << KIND_SHIFT);
}

function kindOfCall(method: Method, wanted: ReferenceKind | undefined): ReferenceKind {
  if (method.isStatic) return ReferenceKind.InvokeStatic;
  if (
    method.name === '<init>' ||
    method.has(Flag.private) ||
    wanted === ReferenceKind.InvokeSpecial
  ) {
    return ReferenceKind.InvokeSpecial;
  }
  const isInterfaceCall = method.owner.isInterface && wanted !== ReferenceKind.InvokeVirtual;
  return isInterfaceCall ? ReferenceKind.InvokeInterface : ReferenceKind.InvokeVirtual;
}

export function describeMethodIn(
  vm: Vm,
  memberName: HeapObject,
  method: Method,
  wanted?: ReferenceKind,
): void {
  const sort = method.name === '<init>' ? MemberFlag.constructor : MemberFlag.method;
  const named = memberName.$clazz;
  describe(
    vm,
    memberName,
    method,
    sort | (isCallerSensitive(method) ? MemberFlag.callerSensitive : 0),
    kindOfCall(method, wanted),
  );
  // A virtual call of a default method stays a member of the class that it was looked up in.
  if (method.owner.isInterface && wanted === ReferenceKind.InvokeVirtual) memberName.$clazz = named;
}

export function describeFieldIn(
  vm: Vm,
  memberName: HeapObject,
  field: Field,
  isSetter: boolean,
): void {
  const getter = field.isStatic ? ReferenceKind.GetStatic : ReferenceKind.GetField;
  const setter = field.isStatic ? ReferenceKind.PutStatic : ReferenceKind.PutField;
  const flags = MemberFlag.field | (isTrustedFinal(field) ? MemberFlag.trustedFinal : 0);
  describe(vm, memberName, field, flags, isSetter ? setter : getter);
}
