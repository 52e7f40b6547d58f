/**
 * Links the signature polymorphic methods (JVMS 2.9.3). The JDK turns `invoke`, `invokeExact` and
 * the `VarHandle` access modes into ordinary methods, which end in the VM's five basic forms.
 */
import type { Place } from '../../instrumentation/events/place.js';
import { ReferenceKind } from '../classfile/constant-pool.js';
import { type HeapObject, payloadOf } from '../heap/heap-object.js';
import type { Value } from '../heap/values.js';
import { varHandleIntrinsic } from '../intrinsics/var-handles.js';
import { nullPointer } from '../java-error.js';
import type { Field } from '../loading/field.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Callable, Entry, Method } from '../loading/method.js';
import { call, Env, raise, runTask, type Task } from '../task.js';
import type { JavaThread } from '../threads/java-thread.js';
import { callLinker, methodTypeOf } from './constants.js';
import { dispatch } from './selection.js';

/** What a resolved `MemberName` stands for. */
export function memberOf<Member extends Method | Field = Method>(memberName: Value): Member {
  return payloadOf<Member>((memberName as HeapObject).$method as HeapObject);
}

function* initializeAndCall(env: Env, method: Method, words: Value[]): Task {
  yield* env.vm.initializer.initialize(env, method.owner);
  return yield* call(env, method, ...words);
}

function linkToStatic(thread: JavaThread, caller: Place, ...words: Value[]): Value {
  const method = memberOf(words.pop() as Value);
  if (thread.vm.initializer.admits(thread, method.owner))
    return method.entry(thread, caller, ...words);
  const env = new Env(thread, caller);
  return runTask(env, initializeAndCall(env, method, words));
}

function linkToInstance(isVirtual: boolean): Entry {
  return (thread, caller, ...words) => {
    const method = memberOf(words.pop() as Value);
    const receiver = words[0] as HeapObject | null;
    if (receiver === null) return raise(new Env(thread, caller), nullPointer());
    const target = isVirtual && method.isOverridable ? dispatch(receiver.cls, method) : method;
    return target.entry(thread, caller, ...words);
  };
}

function invokeBasic(thread: JavaThread, caller: Place, ...words: Value[]): Value {
  const form = (words[0] as HeapObject).$form as HeapObject;
  return memberOf(form.$vmentry).entry(thread, caller, ...words);
}

export const BASIC_FORMS: Readonly<Record<string, Entry | undefined>> = {
  invokeBasic,
  linkToStatic,
  linkToSpecial: linkToInstance(false),
  linkToVirtual: linkToInstance(true),
  linkToInterface: linkToInstance(true),
};

/** Calls one of the JDK's linkers. It returns a method, and may leave it a last argument: the appendix. */
export function* linkThroughJdk(env: Env, linker: string, ...words: Value[]): Task<Callable> {
  const appendixBox = env.vm.heap.arrayOf('java/lang/Object', [null], env.vm.housekeeping);
  const invoker = memberOf(yield* callLinker(env, linker, ...words, appendixBox));
  yield* env.vm.initializer.initialize(env, invoker.owner);
  const appendix = env.vm.references.pin(appendixBox.data[0]);
  if (appendix === null) return invoker;
  return { entry: (thread, caller, ...words) => invoker.entry(thread, caller, ...words, appendix) };
}

export function* linkPolymorphicCall(
  env: Env,
  from: JavaClass,
  method: Method,
  descriptor: string,
): Task<Callable> {
  const basic = BASIC_FORMS[method.name];
  if (basic !== undefined) return { entry: basic };
  const type = yield* methodTypeOf(env, from, descriptor);
  const name = env.vm.strings.intern(method.name);
  const linked = yield* linkThroughJdk(
    env,
    'linkMethod',
    from.mirror,
    ReferenceKind.InvokeVirtual,
    method.owner.mirror,
    name,
    type,
  );
  const intrinsic = varHandleIntrinsic(method, descriptor);
  if (intrinsic === null) return linked;
  return { intrinsic, entry: (thread, caller, ...words) => linked.entry(thread, caller, ...words) };
}
