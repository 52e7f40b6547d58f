/** How threads begin and end. */
import type { Place } from '../../instrumentation/events/place.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Value } from '../heap/values.js';
import { Jni } from '../natives/jni.js';
import { andThen, call, Env, exceptionOf, raise, type Task } from '../task.js';
import { UncheckedTests } from '../testing/unchecked-tests.js';
import type { Vm } from '../vm.js';
import { JavaThread } from './java-thread.js';
import { exceptionRecords } from '../reflection/exception-records.js';
import { StillbornThreads, throwIfStopped } from './stop-and-suspend.js';

/** Starts a thread whose whole life is `body`, which must leave no Java exception uncaught. */
export function spawn(
  thread: JavaThread,
  parent: JavaThread | null,
  place: Place | null,
  body: (env: Env) => Value,
): void {
  const { vm } = thread;
  const env = new Env(thread, vm.places.root);
  vm.sync.fork(parent, thread, place);
  thread.suspended.push({ place: env.place, resume: () => body(env) });
  vm.threads.add(thread);
}

function callRun(env: Env, object: HeapObject): Value {
  const { vm, thread, place } = env;
  if (vm.service(StillbornThreads).objects.has(object)) return null;
  try {
    throwIfStopped(thread);
  } catch (error) {
    return raise(env, error);
  }
  return object.cls.requireMethod('run()V').entry(thread, place, object);
}

/** Ends the thread after the call of its `run` or `main`, which has given `result` or begun to unwind. */
export function endAfter(env: Env, result: Value, onUncaught?: () => void): Value {
  return andThen(env, result, function* (outcome) {
    if (!(yield* reportingUncaught(env, outcome))) onUncaught?.();
    yield* endThread(env);
  });
}

export function startThread({ vm, thread: parent, place }: Env, object: HeapObject): void {
  const thread = new JavaThread(vm);
  const starter = vm.jdk.threads.starter(place);
  thread.daemon = vm.jdk.threads.isDaemon(object);
  thread.system = !starter.mode.orders;
  vm.threads.application.started(thread, parent, starter);
  vm.threads.attach(thread, object);
  vm.pipeline.escape?.publish(object);
  spawn(thread, parent, place.parent, (env) => endAfter(env, callRun(env, object)));
}

/** Calls one of `Thread`'s own private methods. As in HotSpot, what it throws is dropped. */
function* callThreadMethod(env: Env, signature: string, ...words: HeapObject[]): Task<void> {
  const method = env.vm.classes.bootClass('java/lang/Thread').requireMethod(signature);
  try {
    yield* call(env, method, env.thread.object, ...words);
  } catch (error) {
    yield* exceptionOf(env, error);
  }
}

function tellOfDeath(thread: JavaThread, exception: HeapObject): void {
  const { host } = thread.vm;
  host.threadDied?.(exception.cls.binaryName());
  host.failed?.({ thread, exceptions: exceptionRecords(exception) });
}

/** Returns false if `work` threw, and the thread's uncaught-exception handler was called. */
export function* reportingUncaught(env: Env, work: Task<unknown>): Task<boolean> {
  try {
    yield* work;
    return true;
  } catch (error) {
    const exception = yield* exceptionOf(env, error);
    if (!env.vm.service(UncheckedTests).explainsDeath(env.thread, exception)) {
      env.vm.service(Jni).checkUncaught(exception);
      // The program asked for a stopped thread's end.
      if (exception.cls.name !== 'java/lang/ThreadDeath') tellOfDeath(env.thread, exception);
    }
    yield* callThreadMethod(env, 'dispatchUncaughtException(Ljava/lang/Throwable;)V', exception);
    return false;
  }
}

export function* endThread(env: Env): Task<void> {
  const { vm, thread } = env;
  const object = thread.object as HeapObject;
  thread.isExiting = true;
  thread.pendingStop = null;
  yield* callThreadMethod(env, 'exit()V');
  while (!vm.monitors.tryEnter(thread, object, vm.housekeeping.mode)) {
    yield vm.monitors.awaitEntry(thread, object, env.place);
  }
  vm.pipeline.threadEnded(thread);
  vm.threads.markEnded(thread);
  vm.monitors.notify(thread, object, true);
  vm.monitors.exit(thread, object);
}

/** Gives a thread that the VM started a `java.lang.Thread`, whose constructor needs it to be current. */
export function* adoptThread(env: Env, group: HeapObject, name: string): Task<void> {
  const { vm, thread } = env;
  const cls = vm.classes.bootClass('java/lang/Thread');
  yield* vm.initializer.initialize(env, cls);
  const object = vm.heap.newObject(cls, vm.housekeeping);
  vm.jdk.threads.prepareFirst(object);
  vm.threads.attach(thread, object);
  const constructor = cls.requireMethod('<init>(Ljava/lang/ThreadGroup;Ljava/lang/String;)V');
  yield* call(env, constructor, object, group, vm.strings.create(name));
  // Only now has a newer JDK's thread a place for its status.
  vm.threads.attach(thread, object);
}

/** The end of every non-daemon thread happens before the shutdown hooks. */
export function joinEndedThreads(vm: Vm, thread: JavaThread): void {
  for (const other of vm.threads.all.toReversed()) {
    if (other.ended && !other.daemon) vm.sync.join(thread, other);
  }
}
