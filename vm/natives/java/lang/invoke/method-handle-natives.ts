import { ReferenceKind } from '../../../../classfile/constant-pool.js';
import { describeMethod } from '../../../../classfile/descriptors.js';
import { box } from '../../../../heap/boxing.js';
import { classOf, type HeapObject } from '../../../../heap/heap-object.js';
import type { ObjectArray } from '../../../../heap/java-array.js';
import { offsetOf } from '../../../../heap/raw-access.js';
import { textOf } from '../../../../heap/strings.js';
import type { Reference } from '../../../../heap/values.js';
import { incompatibleChange, JavaError } from '../../../../java-error.js';
import { isSignaturePolymorphic, lookUpField, lookUpMethod } from '../../../../linking/lookup.js';
import {
  describeFieldIn,
  describeMethodIn,
  MemberFlag,
  referenceKindOf,
} from '../../../../linking/member-names.js';
import { memberOf } from '../../../../linking/polymorphic-calls.js';
import { vtableIndexOf } from '../../../../linking/selection.js';
import { Field } from '../../../../loading/field.js';
import type { Method } from '../../../../loading/method.js';
import { fieldOf, methodOf } from '../../../../reflection/reflected-members.js';
import type { Vm } from '../../../../vm.js';
import { type NativeClass, type NativeFunction, nothingToDo } from '../../../native.js';

const NO_DISPATCH = -1;

/** A `MemberName`'s type is a `Class`, a `MethodType` or a descriptor. */
function descriptorOf(type: HeapObject): string {
  if (type.cls.name === 'java/lang/String') return textOf(type);
  if (type.cls.name === 'java/lang/Class') return classOf(type).descriptor;
  const parameters = (type.$ptypes as ObjectArray).data.map((each) =>
    descriptorOf(each as HeapObject),
  );
  return `(${parameters.join('')})${descriptorOf(type.$rtype as HeapObject)}`;
}

function resolveMember(vm: Vm, memberName: HeapObject): void {
  const cls = classOf(memberName.$clazz as HeapObject);
  const name = textOf(memberName.$name);
  const descriptor = descriptorOf(memberName.$type as HeapObject);
  const kind = referenceKindOf(memberName);
  if (((memberName.$flags as number) & MemberFlag.field) !== 0) {
    const field = lookUpField(cls, name, descriptor);
    if (field === undefined) throw new JavaError('java/lang/NoSuchFieldError', name);
    return describeFieldIn(vm, memberName, field, kind >= ReferenceKind.PutField);
  }
  const method = lookUpMethod(cls, name, descriptor);
  if (method === undefined)
    throw new JavaError('java/lang/NoSuchMethodError', describeMethod(cls.name, name, descriptor));
  if (method.isStatic !== (kind === ReferenceKind.InvokeStatic)) {
    throw incompatibleChange(
      `Expected ${method.isStatic ? 'instance' : 'static'} method ${method.describe()}`,
    );
  }
  describeMethodIn(vm, memberName, method, kind);
}

function vmIndexOf(member: Field | Method, kind: ReferenceKind): number {
  if (member instanceof Field) return offsetOf(member);
  const dispatches = kind === ReferenceKind.InvokeVirtual || kind === ReferenceKind.InvokeInterface;
  return dispatches ? vtableIndexOf(member) : NO_DISPATCH;
}

const fieldOffset: NativeFunction = (_, memberName: HeapObject) =>
  BigInt(offsetOf(memberOf<Field>(memberName)));

export const methodHandleNatives: NativeClass = {
  className: 'java/lang/invoke/MethodHandleNatives',
  methods: {
    registerNatives: nothingToDo,
    clearCallSiteContext: nothingToDo,
    /** Only a debug build of HotSpot lists its constants, for an assertion to compare. */
    getNamedCon: () => 0,
    objectFieldOffset: fieldOffset,
    staticFieldOffset: fieldOffset,
    staticFieldBase: (_, memberName: HeapObject) => memberOf<Field>(memberName).owner.mirror,
    setCallSiteTargetNormal: (_, site: HeapObject, target: Reference) =>
      void (site.$target = target),

    setCallSiteTargetVolatile({ vm, thread, place }, site: HeapObject, target: Reference) {
      const { index } = vm.classes.bootClass('java/lang/invoke/CallSite').requireField('target');
      site.$target = target;
      vm.sync.volatileWrite(thread, site, index, (place.parent ?? place).mode);
    },

    /** Leaves a signature polymorphic method unresolved, which the JDK then handles itself. */
    init({ vm }, memberName: HeapObject, reflected: HeapObject) {
      if (reflected.cls.name === 'java/lang/reflect/Field')
        describeFieldIn(vm, memberName, fieldOf(reflected), false);
      else if (!isSignaturePolymorphic(methodOf(reflected)))
        describeMethodIn(vm, memberName, methodOf(reflected));
    },

    /** For the JDK's assertions: an offset or a dispatch index, and the owner or the member. */
    *getMemberVMInfo(env, memberName: HeapObject) {
      const member = memberOf<Field | Method>(memberName);
      const index = vmIndexOf(member, referenceKindOf(memberName));
      const boxed = yield* box(env, { kind: 'J', value: index, high: index >> 31 });
      const target = member instanceof Field ? member.owner.mirror : memberName;
      return env.vm.heap.arrayOf('java/lang/Object', [boxed, target], env.place);
    },

    expand({ vm }, memberName: HeapObject) {
      const { name, descriptor } = memberOf(memberName);
      memberName.$name ??= vm.strings.intern(name);
      memberName.$type ??= vm.strings.intern(descriptor);
    },

    resolve(
      { vm },
      memberName: HeapObject,
      _caller: Reference,
      _modes: number,
      speculative: boolean,
    ) {
      try {
        if (memberName.$method === null) resolveMember(vm, memberName);
        return memberName;
      } catch (error) {
        if (speculative && error instanceof JavaError) return null;
        throw error;
      }
    },
  },
};
