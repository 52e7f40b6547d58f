/**
 * A task is VM code that calls Java or blocks, and so may be suspended with its thread: linking,
 * initialization, reflection. It is a generator, which is too slow for Java frames and fine here.
 */
import type { Place } from '../instrumentation/events/place.js';
import { MalformedClassFile } from './classfile/byte-reader.js';
import type { HeapObject } from './heap/heap-object.js';
import type { Value } from './heap/values.js';
import { JavaError, Thrown, Unsupported, UnsupportedExit } from './java-error.js';
import { exceptionClass } from './loading/exception-classes.js';
import type { JavaClass } from './loading/java-class.js';
import type { Method } from './loading/method.js';
import { UncheckedTests } from './testing/unchecked-tests.js';
import { type Continuation, type JavaThread, Unwinding } from './threads/java-thread.js';
import type { Vm } from './vm.js';

/** A task yields only when its thread is suspended, and is resumed with the callee's result. */
export type Task<T = Value> = Generator<void, T, Value>;

/** Where a native method or a task runs. */
export class Env {
  readonly vm: Vm;

  constructor(
    readonly thread: JavaThread,
    readonly place: Place,
  ) {
    this.vm = thread.vm;
  }

  /** The same place, for calls into the JDK that the VM makes for itself. */
  housekeeping(): Env {
    return new Env(this.thread, this.place.forHousekeeping());
  }
}

class TaskFrame implements Continuation {
  constructor(
    private readonly env: Env,
    private readonly task: Task<Value | void>,
  ) {}

  get place(): Place {
    return this.env.place;
  }

  resume(thread: JavaThread, result: Value): Value {
    try {
      const step = this.task.next(result);
      if (step.done) return step.value ?? null;
      thread.unwound.push(this);
      return null;
    } catch (error) {
      return raise(this.env, error);
    }
  }
}

/** Runs a task as a Java method would run: it returns, or leaves its thread unwinding. */
export function runTask(env: Env, task: Task<Value | void>): Value {
  return new TaskFrame(env, task).resume(env.thread, null);
}

/** A generator's variables are out of a checkpoint's reach. */
export function isTaskFrame(frame: object): boolean {
  return frame instanceof TaskFrame;
}

/**
 * Runs `rest` on the outcome of something that has just returned `result` or begun to unwind. No
 * generator waits meanwhile, so a checkpoint can save the thread. The caller must return what this does.
 */
export function andThen(
  env: Env,
  result: Value,
  rest: (outcome: Task) => Task<Value | void>,
): Value {
  const { thread, place } = env;
  if (thread.unwinding !== Unwinding.Suspending) return runTask(env, rest(outcomeOf(env, result)));
  thread.unwound.push({ place, resume: (_, later) => andThen(env, later, rest) });
  return null;
}

/** The same for a native that has suspended its thread, and whose `rest` calls no Java. */
export function whenResumed(env: Env, rest?: () => void): void {
  const resume = (): null => {
    try {
      rest?.();
      return null;
    } catch (error) {
      return raise(env, error);
    }
  };
  env.thread.unwound.push({ place: env.place, resume });
}

/** Waits for the outcome of something that has just returned `result` or begun to unwind. */
export function* outcomeOf({ thread }: Env, result: Value): Task {
  const value = thread.unwinding === Unwinding.Suspending ? yield : result;
  if (thread.unwinding === Unwinding.Throwing) throw new Thrown(thread.takeException());
  return value;
}

/** Calls exactly this method. A long is two arguments, and a long result's high word is `thread.high`. */
export function call(env: Env, method: Method, ...words: Value[]): Task {
  return outcomeOf(env, method.entry(env.thread, env.place, ...words));
}

/** Calls a static method of a JDK class, such as `callStatic(env, 'java/lang/System', 'gc()V')`. */
export function* callStatic(
  env: Env,
  className: string,
  signature: string,
  ...words: Value[]
): Task {
  const cls = env.vm.classes.bootClass(className);
  yield* env.vm.initializer.initialize(env, cls);
  return yield* call(env, cls.requireMethod(signature), ...words);
}

/** Calls the receiver's implementation of a method, such as `run()V`. */
export function callVirtual(
  env: Env,
  receiver: HeapObject,
  signature: string,
  ...words: Value[]
): Task {
  return call(env, receiver.cls.requireMethod(signature), receiver, ...words);
}

/** Allocates an instance of a class, or of the JDK's class of that name, and runs the constructor with this descriptor. */
export function* construct(
  env: Env,
  type: string | JavaClass,
  descriptor: string,
  ...words: Value[]
): Task<HeapObject> {
  const cls = typeof type === 'string' ? env.vm.classes.bootClass(type) : type;
  yield* env.vm.initializer.initialize(env, cls);
  const object = env.vm.heap.newObject(cls, env.place);
  yield* call(env, cls.requireMethod(`<init>${descriptor}`), object, ...words);
  return object;
}

/** The Java exception for what a task caught. Anything that is no Java exception is thrown on. */
export function* exceptionOf(env: Env, error: unknown): Task<HeapObject> {
  if (error instanceof Thrown) return error.exception;
  const wanted =
    error instanceof MalformedClassFile
      ? new JavaError('java/lang/ClassFormatError', error.message)
      : error;
  if (!(wanted instanceof JavaError)) throw error;
  const quiet = env.housekeeping();
  const message = env.vm.strings.createOrNull(wanted.message);
  const exception = yield* construct(
    quiet,
    yield* exceptionClass(quiet, wanted.className),
    '(Ljava/lang/String;)V',
    message,
  );
  if (wanted.cause !== null) exception.$cause = wanted.cause;
  return exception;
}

function* constructAndThrow(env: Env, error: unknown): Task<never> {
  throw new Thrown(yield* exceptionOf(env, error));
}

/** Turns what VM code threw into a Java exception that unwinds the thread. */
export function raise(env: Env, error: unknown): null {
  if (error instanceof Thrown) {
    env.thread.throw(error.exception);
  } else if (error instanceof JavaError || error instanceof MalformedClassFile) {
    runTask(env, constructAndThrow(env, error));
  } else if (error instanceof Unsupported) {
    raise(env, endingTestOrRun(env, error));
  } else {
    throw error;
  }
  return null;
}

/**
 * Returns the Java error that ends the running test. A thread with no Java frame has none to end.
 * What an agent lacks leaves the program checked.
 */
function endingTestOrRun(env: Env, error: Unsupported): JavaError {
  const { vm, place } = env;
  if (vm.agents.areAtWork(place)) {
    vm.host.warn(`an agent gets an InternalError, since ${error.message}`);
    return new JavaError('java/lang/InternalError', error.message);
  }
  const canGoOn = vm.failedAt === null && place.depth > 0 && !(error instanceof UnsupportedExit);
  const javaError = canGoOn ? vm.service(UncheckedTests).meet(env, error.message) : undefined;
  if (javaError !== undefined) return javaError;
  vm.failedAt ??= place;
  throw error;
}

/** Whether a caught value is a Java exception of the named JDK class. */
export function isException(vm: Vm, error: unknown, className: string): boolean {
  const wanted = vm.classes.bootClass(className);
  if (error instanceof Thrown) return error.exception.cls.isSubtypeOf(wanted);
  return (
    error instanceof JavaError &&
    vm.classes.findBootClass(error.className)?.isSubtypeOf(wanted) === true
  );
}
