/** Links `invokedynamic` (JVMS 5.4.3.6). */
import type { DynamicReference } from '../classfile/constant-pool.js';
import type { Instruction } from '../code/instruction.js';
import { DirectCall } from '../code/links.js';
import { signatureOf } from '../code/signature.js';
import type { HeapObject } from '../heap/heap-object.js';
import { Thrown } from '../java-error.js';
import type { ClassVersion } from '../loading/class-version.js';
import type { Callable } from '../loading/method.js';
import { Env, exceptionOf, isException, raise, type Task } from '../task.js';
import { methodTypeOf, poolIndexWords, releaseLinkage, resolveBootstrap } from './constants.js';
import { linkLambda } from './lambdas.js';
import { linkThroughJdk, memberOf } from './polymorphic-calls.js';
import type { CallSite } from './spun-classes.js';
import { linkConcatenation } from './string-concatenation.js';

/**
 * The bootstrap methods that the VM stands in for, since `java.lang.invoke` takes longer to start
 * than the rest of the JDK. Each may decline a call site by returning undefined.
 */
const SHORTCUTS: Readonly<
  Record<string, (env: Env, site: CallSite) => Task<Callable | undefined>>
> = {
  'java/lang/invoke/LambdaMetafactory.metafactory': linkLambda,
  'java/lang/invoke/StringConcatFactory.makeConcatWithConstants': linkConcatenation,
};

function* linkShortcut(
  env: Env,
  from: ClassVersion,
  reference: DynamicReference,
  instruction: Instruction,
): Task<Callable | undefined> {
  const { handleIndex, argumentIndexes } = from.bootstrapMethod(reference.bootstrapIndex);
  const { classIndex, name } = from.pool.member(from.pool.methodHandle(handleIndex).memberIndex);
  const shortcut = SHORTCUTS[`${from.pool.className(classIndex)}.${name}`];
  if (shortcut === undefined) return undefined;
  return yield* shortcut(env, {
    ...reference,
    host: from.cls,
    from,
    argumentIndexes,
    line: instruction.site.line(),
  });
}

function* linkByBootstrapping(
  env: Env,
  from: ClassVersion,
  reference: DynamicReference,
  index: number,
): Task<Callable> {
  const [handle, staticArguments] = yield* resolveBootstrap(env, from, reference.bootstrapIndex);
  const type = yield* methodTypeOf(env, from.cls, reference.descriptor);
  const name = env.vm.strings.intern(reference.name);
  const target = yield* linkThroughJdk(
    env,
    'linkCallSite',
    from.cls.mirror,
    ...poolIndexWords(env, index),
    handle,
    name,
    type,
    staticArguments,
  );
  // A varargs handle wraps the direct one.
  const direct = ((handle as HeapObject).$target ?? handle) as HeapObject;
  return memberOf(direct.$member).owner.jdk ? target : orderedAfterLinking(env, target);
}

/** The application's own bootstrap method happens before every call through the site that it made. */
function orderedAfterLinking(env: Env, target: Callable): Callable {
  const linked = releaseLinkage(env);
  return {
    entry(thread, caller, ...words) {
      thread.vm.sync.acquire(thread, linked);
      return target.entry(thread, caller, ...words);
    },
  };
}

/** A site that fails to link throws the same error each time (JVMS 5.4.3). */
function* orFailing(env: Env, linking: Task<Callable>): Task<Callable> {
  try {
    return yield* linking;
  } catch (error) {
    if (!isException(env.vm, error, 'java/lang/LinkageError')) throw error;
    const thrown = new Thrown(env.vm.references.pin(yield* exceptionOf(env, error)));
    return orderedAfterLinking(env, {
      entry: (thread, caller) => raise(new Env(thread, caller), thrown),
    });
  }
}

export function* linkCallSite(
  env: Env,
  from: ClassVersion,
  instruction: Instruction,
): Task<DirectCall> {
  const reference = from.pool.dynamic(instruction.operand);
  const target =
    (yield* linkShortcut(env, from, reference, instruction)) ??
    (yield* orFailing(env, linkByBootstrapping(env, from, reference, instruction.operand)));
  return new DirectCall(target, signatureOf(reference.descriptor, false), false);
}
