import { copyElements } from '../../../heap/array-copy.js';
import type { HeapObject } from '../../../heap/heap-object.js';
import { JavaArray } from '../../../heap/java-array.js';
import { observeFieldRead, observePlainFieldWrite } from '../../../heap/observed-access.js';
import { illegalArgument, JavaError } from '../../../java-error.js';
import type { Env } from '../../../task.js';
import { NANOS_PER_MILLI } from '../../../threads/virtual-clock.js';
import { alsoWithZero, type Native, type NativeClass, PureNative } from '../../native.js';

function cloneArray({ vm, thread, place }: Env, array: JavaArray): JavaArray {
  const copy = vm.heap.newArray(array.cls, array.length, place);
  copyElements(array, 0, copy, 0, array.length);
  vm.pipeline.readRange(thread, array, 0, array.length, place);
  vm.pipeline.writeRange(thread, copy, 0, array.length, place);
  return copy;
}

function cloneObject({ vm, thread, place }: Env, original: HeapObject): HeapObject {
  const { cls } = original;
  if (!cls.isSubtypeOf(vm.classes.bootClass('java/lang/Cloneable'))) {
    throw new JavaError('java/lang/CloneNotSupportedException', cls.binaryName());
  }
  const copy = vm.heap.newObject(cls, place);
  for (const field of cls.instanceFields) {
    copy[field.key] = original[field.key];
    if (field.kind === 'J') copy[field.highKey] = original[field.highKey];
    if (field.frozen) copy.frozenAt = original.frozenAt;
    observeFieldRead(thread, place, original, field);
    if (!field.isVolatile) observePlainFieldWrite(thread, place, copy, field);
  }
  return copy;
}

export const object: NativeClass = {
  className: 'java/lang/Object',
  methods: alsoWithZero<Native>('wait', {
    getClass: new PureNative((_thread, _mode, self: HeapObject) => self.cls.mirror),
    hashCode: new PureNative((thread, _mode, self: HeapObject) => thread.vm.identityHash(self)),
    clone: (env, self: HeapObject) =>
      self instanceof JavaArray ? cloneArray(env, self as JavaArray) : cloneObject(env, self),
    notify: ({ vm, thread }, self: HeapObject) => vm.monitors.notify(thread, self, false),
    notifyAll: ({ vm, thread }, self: HeapObject) => vm.monitors.notify(thread, self, true),

    wait(env, self: HeapObject, millis: bigint) {
      if (millis < 0n) throw illegalArgument('timeout value is negative');
      env.vm.monitors.wait(env, self, millis === 0n ? Infinity : Number(millis) * NANOS_PER_MILLI);
    },
  }),
};
