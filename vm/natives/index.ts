/** The list of every JDK class that has natives or observers. */
import { Flag } from '../classfile/access-flags.js';
import type { MemberInfo } from '../classfile/class-file.js';
import type { Method } from '../loading/method.js';
import { objectStreamClass } from './java/io/object-stream-class.js';
import { classLoader } from './java/lang/class-loader.js';
import { javaClass } from './java/lang/class.js';
import { double, float } from './java/lang/floating-point.js';
import { methodHandleNatives } from './java/lang/invoke/method-handle-natives.js';
import { module } from './java/lang/module.js';
import { object } from './java/lang/object.js';
import { finalizer, phantomReference, reference } from './java/lang/ref/reference.js';
import { array } from './java/lang/reflect/array.js';
import { executable, field } from './java/lang/reflect/executable.js';
import { runtime, shutdown } from './java/lang/runtime.js';
import {
  abstractStackWalker,
  stackFrameInfo,
  stackStreamFactory,
} from './java/lang/stack-stream-factory.js';
import { string, stringBuilder, stringUtf16 } from './java/lang/string.js';
import { system } from './java/lang/system.js';
import { thread } from './java/lang/thread.js';
import { nullPointerException, stackTraceElement, throwable } from './java/lang/throwable.js';
import { continuationSupport, virtualThread } from './java/lang/virtual-thread.js';
import { offHeapWrappers } from './java/nio/direct-buffers.js';
import { accessController, securityManager } from './java/security/access-controller.js';
import { secureRandom } from './java/security/secure-random.js';
import { atomicLong } from './java/util/concurrent/atomic-long.js';
import { ownableSynchronizer, readLock, stampedLock } from './java/util/concurrent/locks.js';
import { bootLoader } from './jdk/internal/loader/boot-loader.js';
import { nativeLibraries } from './jdk/internal/loader/native-libraries.js';
import { cds } from './jdk/internal/misc/cds.js';
import { internalLock } from './jdk/internal/misc/internal-lock.js';
import { previewFeatures } from './jdk/internal/misc/preview-features.js';
import { signal } from './jdk/internal/misc/signal.js';
import { scopedMemoryAccess, unsafe } from './jdk/internal/misc/unsafe.js';
import { virtualMachine } from './jdk/internal/misc/vm.js';
import { perf } from './jdk/internal/perf/perf.js';
import { constantPool } from './jdk/internal/reflect/constant-pool.js';
import {
  accessorFactory,
  constructorAccessor,
  directConstructorAccessor,
  directMethodAccessor,
  methodAccessor,
  reflectionFactory,
} from './jdk/internal/reflect/native-accessors.js';
import { reflection } from './jdk/internal/reflect/reflection.js';
import { systemProps } from './jdk/internal/util/system-props.js';
import {
  fallbackLinker,
  foreignLinkerSupport,
  vectorSupport,
  vmSupport,
} from './jdk/internal/vm/vm-support.js';
import { MANAGEMENT_NATIVES } from './management-natives.js';
import type { Native, NativeClass, Observer } from './native.js';
import { NETWORK_NATIVES } from './network-natives.js';
import { OS_NATIVES } from './os-natives.js';
import { transaction } from './racecheck/api.js';
import { tally, testMain } from './racecheck/test-runner.js';
import { instrumentationImpl } from './sun/instrument/instrumentation-impl.js';
import { launcherHelper } from './sun/launcher/launcher-helper.js';
import { remoteCollection } from './sun/rmi/transport/gc.js';
import { smartCards } from './sun/security/smartcardio/platform-pcsc.js';
import { attachProvider, virtualMachineImpl } from './sun/tools/attach/virtual-machine-impl.js';

const CLASSES: readonly NativeClass[] = [
  ...[object, javaClass, classLoader, module, system, runtime, shutdown, thread],
  ...[stringBuilder, secureRandom],
  ...[string, stringUtf16, float, double, throwable, stackTraceElement, nullPointerException],
  ...[stackStreamFactory, abstractStackWalker, reference, phantomReference, methodHandleNatives],
  ...[array, executable, field, reflection, constantPool, objectStreamClass],
  ...[methodAccessor, constructorAccessor, reflectionFactory, accessController, securityManager],
  ...[unsafe, scopedMemoryAccess, atomicLong, ownableSynchronizer, readLock, stampedLock],
  ...[virtualMachine, cds, signal, perf, bootLoader, nativeLibraries, systemProps, launcherHelper],
  ...[finalizer, stackFrameInfo, continuationSupport, virtualThread, previewFeatures],
  ...[accessorFactory, directMethodAccessor, directConstructorAccessor, internalLock],
  ...[vmSupport, vectorSupport, foreignLinkerSupport, fallbackLinker, remoteCollection, smartCards],
  ...MANAGEMENT_NATIVES,
  ...[instrumentationImpl, virtualMachineImpl, attachProvider],
  ...offHeapWrappers,
  ...OS_NATIVES,
  ...NETWORK_NATIVES,
  transaction,
  tally,
  testMain,
];

const BY_NAME = new Map(CLASSES.map((each) => [each.className, each]));

function own<T>(table: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return table !== undefined && Object.hasOwn(table, key) ? table[key] : undefined;
}

function tableOf({ owner }: Method): NativeClass | undefined {
  return owner.jdk || owner.name.startsWith('racecheck/') ? BY_NAME.get(owner.name) : undefined;
}

export function findNative(method: Method): Native | undefined {
  const methods = tableOf(method)?.methods;
  if (methods === undefined) return undefined;
  return (
    own(methods, method.name + method.descriptor) ??
    (method.has(Flag.native) ? own(methods, method.name) : undefined)
  );
}

/** Whether racecheck has this `native` method of a JDK class. */
export function implementsNative(className: string, { name, descriptor }: MemberInfo): boolean {
  const methods = BY_NAME.get(className)?.methods;
  return (own(methods, name + descriptor) ?? own(methods, name)) !== undefined;
}

export function findDuration(method: Method): number | undefined {
  return tableOf(method)?.nanosPerCall;
}

export function findObserver(method: Method): Observer | undefined {
  return own(tableOf(method)?.observers, method.name);
}

export function findArrayUses(method: Method): NativeClass['arrayUses'] {
  return tableOf(method)?.arrayUses;
}
