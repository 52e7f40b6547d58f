/** Decides what runs when a method is called: its bytecode, a native, or either under observation. */
import { Flag } from './classfile/access-flags.js';
import { Code } from './code/code.js';
import { watchingBoundary } from './inspection/call-boundary.js';
import { findIntrinsic, intrinsicEntry } from './intrinsics/index.js';
import { interpretedEntry } from './interpreter/interpreter.js';
import { Unsupported } from './java-error.js';
import { isSignaturePolymorphic } from './linking/lookup.js';
import { BASIC_FORMS } from './linking/polymorphic-calls.js';
import { failing } from './linking/selection.js';
import type { Entry, Method } from './loading/method.js';
import { watchingArrays } from './natives/array-entries.js';
import { findDuration, findNative, findObserver } from './natives/index.js';
import { Jni } from './natives/jni.js';
import { nativeEntry, observedEntry, timedEntry } from './natives/native-entry.js';
import { watchingTrustedCall } from './natives/trusted-calls.js';
import { coveredAccesses } from './spans/span-analysis.js';
import { Env, raise } from './task.js';
import { keepingQuiet } from './ordering/quiet-calls.js';
import { orderingByRecord } from './ordering/mock-records.js';
import { watchingTests } from './testing/watch-tests.js';
import type { Vm } from './vm.js';

function missingNative(method: Method): Entry {
  return (thread, caller) => {
    const error = method.owner.jdk
      ? new Unsupported(`the native method ${method.describe()} is not implemented`)
      : thread.vm.service(Jni).refuseMethod(method, new Env(thread, caller));
    return raise(new Env(thread, caller), error);
  };
}

function ownEntry(vm: Vm, method: Method): Entry {
  const native = findNative(method);
  if (native !== undefined) return timedEntry(nativeEntry(method, native), findDuration(method));
  if (isSignaturePolymorphic(method)) {
    const message = `${method.name} cannot be invoked reflectively`;
    return (
      BASIC_FORMS[method.name] ?? failing('java/lang/UnsupportedOperationException', message).entry
    );
  }
  if (method.has(Flag.native)) return missingNative(method);
  if (method.has(Flag.abstract))
    return failing('java/lang/AbstractMethodError', method.describe()).entry;
  method.code = new Code(method, vm.compiler.threshold);
  if (vm.pipeline.elidesSpans && method.code.isApplication)
    method.code.covered = coveredAccesses(method.code);
  return interpretedEntry(method.code);
}

/** Returns `entry` itself if nothing watches the method's calls. */
function watching(vm: Vm, method: Method, entry: Entry): Entry {
  const observer = findObserver(method);
  const observed = observer === undefined ? entry : observedEntry(entry, method, observer);
  const checked = vm.pipeline.enabled
    ? watchingTrustedCall(method, watchingArrays(method, observed))
    : observed;
  return watchingTests(method, keepingQuiet(method, orderingByRecord(method, checked)));
}

export function bindMethod(vm: Vm, method: Method): void {
  const body = { entry: watchingBoundary(method, ownEntry(vm, method)) };
  const callBody: Entry = (thread, caller, ...words) => body.entry(thread, caller, ...words);
  method.entry = watching(vm, method, callBody);
  vm.journal?.methodBound(method);
  if (method.entry !== callBody) return void (method.body = body);
  const intrinsic = (method.intrinsic = findIntrinsic(method) ?? null);
  if (intrinsic === null) return void (method.entry = body.entry);
  method.body = body;
  method.entry = intrinsicEntry(method, intrinsic, body);
}
