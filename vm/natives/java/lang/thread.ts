import type { HeapObject } from '../../../heap/heap-object.js';
import type { ObjectArray } from '../../../heap/java-array.js';
import { textOf } from '../../../heap/strings.js';
import { getLong, type Reference, type Value } from '../../../heap/values.js';
import { illegalArgument, nonNull, Thrown } from '../../../java-error.js';
import { isVirtualThread } from '../../../jdk/thread-layouts.js';
import { stackTraceOf } from '../../../reflection/stack-traces.js';
import { type Env, type Task, whenResumed } from '../../../task.js';
import { threadOf } from '../../../threads/deadlock.js';
import { interrupt, throwIfInterrupted } from '../../../threads/interrupts.js';
import type { JavaThread } from '../../../threads/java-thread.js';
import { startThread } from '../../../threads/lifecycle.js';
import { requestStop, resume, StillbornThreads } from '../../../threads/stop-and-suspend.js';
import { NANOS_PER_MILLI } from '../../../threads/virtual-clock.js';
import type { Vm } from '../../../vm.js';
import { type NativeClass, type NativeFunction, nothingToDo, PureNative } from '../../native.js';

const SLEEP_INTERRUPTED = 'sleep interrupted';

/** The end of a thread happens before any action that finds that it has ended (JLS 17.4.4). */
function joinIfEnded(thread: JavaThread, object: HeapObject): void {
  const target = threadOf(object);
  if (target?.ended) thread.vm.sync.join(thread, target);
}

function noticeInterrupt(thread: JavaThread, target: JavaThread | null, result: Value): void {
  if (result !== 0 && target !== null) thread.vm.sync.acquire(thread, target.interrupts);
}

function* currentStackOf(env: Env, object: Reference): Task<ObjectArray | null> {
  const { vm } = env;
  yield* vm.initializer.initialize(env, vm.classes.bootClass('java/lang/StackTraceElement'));
  const target = threadOf(object);
  const place = target === env.thread ? env.place : target?.suspended.at(-1)?.place;
  return place === undefined ? null : stackTraceOf(env, place);
}

function giveWay(env: Env): void {
  env.thread.suspend();
  whenResumed(env);
}

function sleepNanos(env: Env, nanos: bigint): void {
  const { vm, thread: current, place } = env;
  throwIfInterrupted(current, SLEEP_INTERRUPTED);
  vm.threads.block(current, place, { kind: 'sleep' }, Number(nanos));
  whenResumed(env, () => throwIfInterrupted(current, SLEEP_INTERRUPTED));
}

/** The counter of thread ids, which the JDK advances through `Unsafe`. It goes on from `main`'s. */
function newIdCounter({ vm }: Env): bigint {
  const address = vm.memory.allocate(BigInt64Array.BYTES_PER_ELEMENT);
  const mainId = getLong(vm.threads.all[0].object as HeapObject, '$tid');
  vm.memory.bytes(address).writeBigInt64LE(mainId + 1n);
  return address;
}

export function isPlatformThread({ object }: JavaThread): boolean {
  return object !== null && !isVirtualThread(object);
}

export function livePlatformThreads({ threads }: Vm): JavaThread[] {
  return [...threads.live].filter((each) => !each.ended && isPlatformThread(each));
}

class ScopedValueCaches extends Map<JavaThread, Reference> {
  /** A service is given the VM, which `Map` would take for its entries. */
  constructor() {
    super();
  }
}

const isAlive: NativeFunction = (_, self: HeapObject) => threadOf(self)?.ended === false;
const scopedValueCache: NativeFunction = (env) =>
  env.vm.service(ScopedValueCaches).get(env.thread) ?? null;
const setScopedValueCache: NativeFunction = (env, cache: Reference) =>
  void env.vm.service(ScopedValueCaches).set(env.thread, cache);
const currentThread = new PureNative((current) => current.object);

export const thread: NativeClass = {
  className: 'java/lang/Thread',
  methods: {
    registerNatives: nothingToDo,
    // The scheduler ignores priorities, and green threads have no native name or event.
    setPriority0: nothingToDo,
    setNativeName: nothingToDo,
    clearInterruptEvent: nothingToDo,

    // Only HotSpot's compilers could optimize the object away.
    ensureMaterializedForStackWalk: nothingToDo,

    currentThread,
    currentCarrierThread: currentThread,
    getNextThreadIdOffset: newIdCounter,
    getStackTrace0: currentStackOf,
    scopedValueCache,
    setScopedValueCache,
    // JDK 19's names for those two.
    extentLocalCache: scopedValueCache,
    setExtentLocalCache: setScopedValueCache,
    holdsLock: (env, object: Reference) => nonNull(object).header?.monitor?.owner === env.thread,

    start0(env, self: HeapObject) {
      startThread(env, self);
      if (env.thread.spendSynchronization(env.vm.jdk.threads.starter(env.place).mode)) giveWay(env);
    },

    yield: giveWay,
    yield0: giveWay,
    'onSpinWait()V': giveWay,
    sleep0: sleepNanos,
    sleepNanos0: sleepNanos,

    sleep(env, millis: bigint) {
      if (millis < 0n) throw illegalArgument('timeout value is negative');
      sleepNanos(env, millis * BigInt(NANOS_PER_MILLI));
    },

    interrupt0(env, self: HeapObject) {
      const target = threadOf(self);
      if (target !== null) interrupt(env.thread, target);
    },

    stop0(env, self: HeapObject, exception: HeapObject) {
      const target = threadOf(self);
      if (target === env.thread) throw new Thrown(exception);
      if (target === null) env.vm.service(StillbornThreads).objects.add(self);
      else requestStop(env.thread, target, exception);
    },

    *suspend0(env, self: HeapObject) {
      const target = threadOf(self);
      if (target !== null) target.awaitsResume = true;
      if (target === env.thread) yield target.suspend();
    },

    resume0(_, self: HeapObject) {
      const target = threadOf(self);
      if (target !== null) resume(target);
    },

    /** Native until 17.0.7, and in JDK 18 to 20. */
    isAlive,
    isAlive0: isAlive,

    getThreads({ vm, place }) {
      const objects = livePlatformThreads(vm).map(({ object }) => object);
      return vm.heap.arrayOf('java/lang/Thread', objects, place);
    },

    *dumpThreads(env, objects: ObjectArray) {
      const { vm } = env;
      const elementClass = vm.classes.bootClass('java/lang/StackTraceElement');
      const traces = vm.heap.newArray<Reference[]>(
        elementClass.arrayClass().arrayClass(),
        objects.length,
        env.place,
      );
      for (const [index, object] of objects.data.entries())
        traces.data[index] = yield* currentStackOf(env, object);
      return traces;
    },
  },

  observers: {
    isAlive: (current, self: HeapObject, alive) => void (alive === 0 && joinIfEnded(current, self)),
    join: (current, self: HeapObject, ended) => void (ended === 1 && joinIfEnded(current, self)),
    getState: (current, self: HeapObject, state) => {
      // A mock answers null.
      if (state === null) return;
      if (textOf((state as HeapObject).$name) === 'TERMINATED') joinIfEnded(current, self);
    },
    isInterrupted: (current, self: HeapObject, result) =>
      noticeInterrupt(current, threadOf(self), result),
    interrupted: (current, _, result) => noticeInterrupt(current, current, result),
  },
};
