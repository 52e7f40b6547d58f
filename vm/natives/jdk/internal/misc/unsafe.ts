import { Flag } from '../../../../classfile/access-flags.js';
import { classOf, type HeapObject } from '../../../../heap/heap-object.js';
import {
  elementSize,
  type ByteArray,
  bytesOf,
  JavaArray,
  type PrimitiveData,
} from '../../../../heap/java-array.js';
import { OffHeapChecks } from '../../../../heap/off-heap-checks.js';
import { ARRAY_BASE, offsetOf } from '../../../../heap/raw-access.js';
import { textOf } from '../../../../heap/strings.js';
import type { Reference } from '../../../../heap/values.js';
import { JavaError, nonNull, Thrown, Unsupported } from '../../../../java-error.js';
import { ClassState } from '../../../../loading/java-class.js';
import { fieldOf } from '../../../../reflection/reflected-members.js';
import { type Env, whenResumed } from '../../../../task.js';
import { threadOf } from '../../../../threads/deadlock.js';
import { isInterrupted } from '../../../../threads/interrupts.js';
import { NANOS_PER_MILLI } from '../../../../threads/virtual-clock.js';
import { loadAverage } from '../../../com/sun/management/internal/operating-system-impl.js';
import { copyOfRange, defineClass } from '../../../java/lang/class-loader.js';
import { type NativeClass, type NativeFunction, nothingToDo } from '../../../native.js';
import { UNSAFE_ACCESSORS } from './unsafe-access.js';

/** The bytes that a bulk operation reads or writes. */
function region(
  env: Env,
  base: Reference,
  offset: bigint,
  size: bigint,
  access: 'readRange' | 'writeRange',
): Buffer {
  const { vm, thread, place } = env;
  if (base === null) {
    vm.service(OffHeapChecks).accessRange(env, offset, Number(size), access);
    return vm.memory.bytes(offset, Number(size));
  }
  if (!(base instanceof JavaArray))
    throw new Unsupported('Unsafe was asked for bulk access to the fields of an object');
  const array = base as JavaArray<PrimitiveData>;
  const start = Number(offset) - ARRAY_BASE;
  const end = start + Number(size);
  if (start < 0 || end > array.data.byteLength)
    throw new Unsupported(`Unsafe was given a range outside a ${array.typeName()}`);
  const scale = elementSize(array.cls.elementKind);
  const first = Math.floor(start / scale);
  vm.pipeline[access](thread, array, first, Math.ceil(end / scale) - first, place);
  return bytesOf(array).subarray(start, end);
}

function copyMemory(
  env: Env,
  source: Reference,
  from: bigint,
  target: Reference,
  to: bigint,
  size: bigint,
): Buffer {
  const bytes = region(env, source, from, size, 'readRange');
  const copy = region(env, target, to, size, 'writeRange');
  copy.set(bytes);
  return copy;
}

function allocate({ vm, place }: Env, size: bigint): bigint {
  const address = vm.memory.allocate(Number(size));
  vm.service(OffHeapChecks).allocated(address, Number(size), place);
  return address;
}

function free({ vm }: Env, address: bigint): void {
  vm.service(OffHeapChecks).freed(address);
  vm.memory.free(address);
}

/** How long a park may last. An absolute time is in milliseconds, and a relative 0 is forever. */
function parkNanos({ vm, thread }: Env, isAbsolute: boolean, time: bigint): number {
  const { clock } = vm.threads;
  if (isAbsolute)
    return (Number(time) - clock.startMillis) * NANOS_PER_MILLI - clock.settle(thread);
  return time === 0n ? Infinity : Number(time);
}

function fence(acquires: boolean, releases: boolean): NativeFunction {
  return ({ vm, thread, place }) => {
    // The JDK's own fences come with the atomic accesses that order its users.
    if (!place.mode.checks) return;
    if (acquires) vm.sync.acquireFence(thread);
    if (releases) vm.sync.releaseFence(thread);
  };
}

const fieldOffset: NativeFunction = (_, _self: Reference, field: HeapObject) =>
  BigInt(offsetOf(fieldOf(field)));

export const unsafe: NativeClass = {
  className: 'jdk/internal/misc/Unsafe',
  methods: {
    ...UNSAFE_ACCESSORS,
    registerNatives: nothingToDo,
    // Newer JDKs give these two bodies that fall back to a full fence, which would hide races.
    'loadFence()V': fence(true, false),
    'storeFence()V': fence(false, true),
    fullFence: fence(true, true),

    objectFieldOffset0: fieldOffset,
    staticFieldOffset0: fieldOffset,
    staticFieldBase0: (_, _self: Reference, field: HeapObject) => fieldOf(field).owner.mirror,
    arrayBaseOffset0: () => ARRAY_BASE,
    arrayIndexScale0: (_, _self: Reference, mirror: HeapObject) =>
      elementSize(classOf(mirror).elementKind),

    objectFieldOffset1(_, _self: Reference, mirror: HeapObject, name: HeapObject) {
      const field = classOf(mirror).declaredFields.find((each) => each.name === textOf(name));
      if (field === undefined) throw new JavaError('java/lang/InternalError', textOf(name));
      return BigInt(offsetOf(field));
    },

    shouldBeInitialized0({ vm, thread }, _self: Reference, mirror: HeapObject) {
      const cls = classOf(mirror);
      return !(cls.state === ClassState.Initialized && vm.initializer.admits(thread, cls));
    },

    *ensureClassInitialized0(env, _self: Reference, mirror: HeapObject) {
      yield* env.vm.initializer.initialize(env, classOf(mirror));
    },

    *allocateInstance(env, _self: Reference, mirror: Reference) {
      const cls = classOf(nonNull(mirror));
      if (cls.has(Flag.abstract | Flag.interface))
        throw new JavaError('java/lang/InstantiationException', cls.binaryName());
      yield* env.vm.initializer.initialize(env, cls);
      return env.vm.heap.newObject(cls, env.place);
    },

    *defineClass0(
      env,
      _self: Reference,
      name: Reference,
      array: ByteArray,
      offset: number,
      length: number,
      loader: Reference,
      domain: Reference,
    ) {
      return (yield* defineClass(env, {
        loader,
        name,
        bytes: copyOfRange(array, offset, length),
        domain,
      })).mirror;
    },

    throwException(_, _self: Reference, exception: Reference) {
      throw new Thrown(nonNull(exception));
    },

    getLoadAverage0(env, _self: Reference, results: JavaArray<Float64Array>, count: number) {
      results.data.fill(loadAverage(env), 0, count);
      return count;
    },

    allocateMemory0: (env, _self: Reference, size: bigint) => allocate(env, size),
    freeMemory0: (env, _self: Reference, address: bigint) => free(env, address),

    reallocateMemory0(env, _self: Reference, address: bigint, size: bigint) {
      const moved = allocate(env, size);
      const { length } = env.vm.memory.bytes(address);
      copyMemory(env, null, address, null, moved, size < length ? size : BigInt(length));
      free(env, address);
      return moved;
    },

    setMemory0(
      env,
      _self: Reference,
      base: Reference,
      offset: bigint,
      size: bigint,
      value: number,
    ) {
      const { vm, place } = env;
      const isDefault = base === null && vm.service(OffHeapChecks).isBeingAllocated(offset, place);
      const bytes = isDefault
        ? vm.memory.bytes(offset, Number(size))
        : region(env, base, offset, size, 'writeRange');
      bytes.fill(value & 0xff);
    },

    copyMemory0(
      env,
      _self: Reference,
      source: Reference,
      from: bigint,
      target: Reference,
      to: bigint,
      size: bigint,
    ) {
      copyMemory(env, source, from, target, to, size);
    },

    copySwapMemory0(
      env,
      _self: Reference,
      source: Reference,
      from: bigint,
      target: Reference,
      to: bigint,
      size: bigint,
      unit: bigint,
    ) {
      const copy = copyMemory(env, source, from, target, to, size);
      if (unit === 2n) copy.swap16();
      else if (unit === 4n) copy.swap32();
      else copy.swap64();
    },

    /** Parking orders nothing: `LockSupport` leaves that to the volatile state that goes with it. */
    park(env, _self: Reference, isAbsolute: boolean, time: bigint) {
      const { vm, thread, place } = env;
      const nanos = parkNanos(env, isAbsolute, time);
      const usePermit = (): void => void (thread.parkPermit = false);
      if (thread.parkPermit || isInterrupted(thread) || nanos <= 0) return usePermit();
      vm.threads.block(thread, place, { kind: 'park' }, nanos);
      whenResumed(env, usePermit);
    },

    unpark({ vm }, _self: Reference, object: Reference) {
      const target = threadOf(object);
      if (target === null) return;
      target.parkPermit = true;
      if (target.wait?.kind === 'park') vm.threads.wake(target);
    },
  },
};

export const scopedMemoryAccess: NativeClass = {
  className: 'jdk/internal/misc/ScopedMemoryAccess',
  methods: {
    registerNatives: nothingToDo,
    /**
     * HotSpot stops the threads that are between checking a segment and using it. Here such a thread
     * goes on to freed memory, which ends the run.
     */
    closeScope0: () => true,
  },
};
