/** Starts the class library as HotSpot does, and then the program as the `java` launcher does. */
import { Flag } from './classfile/access-flags.js';
import { classOf, type HeapObject } from './heap/heap-object.js';
import { textOf } from './heap/strings.js';
import type { Value } from './heap/values.js';
import { JavaError, LaunchError } from './java-error.js';
import { lookUpMethod } from './linking/lookup.js';
import type { JavaClass } from './loading/java-class.js';
import type { Method } from './loading/method.js';
import {
  call,
  callStatic,
  callVirtual,
  construct,
  type Env,
  exceptionOf,
  type Task,
} from './task.js';
import { adoptThread } from './threads/lifecycle.js';

const SYSTEM = 'java/lang/System';
const LAUNCHER_HELPER = 'sun/launcher/LauncherHelper';
/** The modes of `LauncherHelper.checkAndLoadMain`. */
const LaunchMode = { class: 1, jar: 2, module: 3 };

function* initializeAll(env: Env, names: readonly string[]): Task<void> {
  for (const name of names)
    yield* env.vm.initializer.initialize(env, env.vm.classes.bootClass(name));
}

/** HotSpot writes these into the class after it is initialized. */
function* describePlatform(env: Env): Task<void> {
  const name = 'jdk/internal/misc/UnsafeConstants';
  yield* initializeAll(env, [name]);
  const values = { ADDRESS_SIZE0: 8, PAGE_SIZE: 4096, BIG_ENDIAN: 0, UNALIGNED_ACCESS: 1 };
  for (const [field, value] of Object.entries(values))
    env.vm.classes.bootClass(name).requireField(field).value = value;
}

/** Returns the `main` thread group. */
function* createFirstThread(env: Env): Task<HeapObject> {
  const name = env.vm.strings.create('main');
  const system = yield* construct(env, 'java/lang/ThreadGroup', '()V');
  const [descriptor, ...words] = env.vm.jdk.threads.mainGroupArguments(system, name);
  const group = yield* construct(env, 'java/lang/ThreadGroup', descriptor, ...words);
  yield* adoptThread(env, group, 'main');
  return group;
}

/** The first line of an exception's text, followed by that of its cause. */
export function* summarize(env: Env, exception: HeapObject): Task<string> {
  const text = textOf(yield* callVirtual(env, exception, 'toString()Ljava/lang/String;')).split(
    '\n',
  )[0];
  const cause = exception.$cause as HeapObject | null;
  return cause === null || cause === exception
    ? text
    : `${text}, caused by ${yield* summarize(env, cause)}`;
}

/** Before `main` runs, an exception means that the JDK or the target is unusable. */
function* orRefuse<T>(env: Env, what: string, work: Task<T>): Task<T> {
  try {
    return yield* work;
  } catch (error) {
    throw new LaunchError(`${what}: ${yield* summarize(env, yield* exceptionOf(env, error))}`);
  }
}

function* startLibrary(env: Env): Task<HeapObject> {
  const { jdk } = env.vm;
  yield* initializeAll(env, jdk.firstClasses);
  const group = yield* createFirstThread(env);
  yield* describePlatform(env);
  yield* initializeAll(env, jdk.coreClasses);
  yield* callStatic(env, SYSTEM, 'initPhase1()V');
  yield* initializeAll(env, jdk.laterClasses);
  const status = yield* callStatic(env, SYSTEM, 'initPhase2(ZZ)I', 1, 0);
  if (status !== 0)
    throw new LaunchError(
      'the module system did not start: check --module-path, --module, --add-modules, --add-opens and --add-exports',
    );
  yield* callStatic(env, SYSTEM, 'initPhase3()V');
  return group;
}

/** Returns the `main` thread group. */
export function bootLibrary(env: Env): Task<HeapObject> {
  return orRefuse(env, 'the JDK did not start', startLibrary(env));
}

export function* loadMainClass(env: Env): Task<JavaClass> {
  const { target } = env.vm.options;
  const name = target.kind === 'jar' ? target.path : target.mainClass;
  const signature = 'checkAndLoadMain(ZILjava/lang/String;)Ljava/lang/Class;';
  const words = [1, LaunchMode[target.kind], env.vm.strings.create(name)];
  const loading = callStatic(env, LAUNCHER_HELPER, signature, ...words);
  return classOf((yield* orRefuse(env, `cannot load ${name}`, loading)) as HeapObject);
}

/**
 * Ends with the call, and does not wait for it. An instance `main` is called on an object that the
 * constructor without parameters makes.
 */
export function* callMain(env: Env, mainClass: JavaClass): Task {
  const { vm } = env;
  yield* vm.initializer.initialize(env, mainClass);
  const takesNothing = vm.jdk.launcher.mainTakesNothing(
    vm.classes.bootClass(LAUNCHER_HELPER),
    mainClass,
  );
  const descriptor = takesNothing ? '()V' : '([Ljava/lang/String;)V';
  const main = lookUpMethod(mainClass, 'main', descriptor) as Method;
  const words: Value[] = takesNothing ? [] : [vm.strings.createArray(vm.options.programArguments)];
  if (!main.isStatic) {
    // JDK 21's launcher leaves this check to the VM.
    if (mainClass.has(Flag.abstract))
      throw new JavaError('java/lang/InstantiationException', mainClass.binaryName());
    const instance = vm.heap.newObject(mainClass, env.place);
    yield* call(env, mainClass.requireMethod('<init>()V'), instance);
    words.unshift(instance);
  }
  return main.entry(env.thread, env.place, ...words);
}
