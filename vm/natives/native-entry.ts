/** Adapts natives to the calling convention. Each gets its own function, so V8 can inline it. */
import type { Place } from '../../instrumentation/events/place.js';
import type { Kind } from '../classfile/descriptors.js';
import { MethodSite } from '../code/method-site.js';
import { evaluate } from '../generated-code.js';
import { highWord, lowWord, toBigInt, type Value } from '../heap/values.js';
import type { Entry, Method } from '../loading/method.js';
import { Env, raise, runTask, type Task } from '../task.js';
import { type JavaThread, Unwinding } from '../threads/java-thread.js';
import { isTask, type Native, type Observer, PureNative, WordNative } from './native.js';

const NATIVE_PC = -1;

/** Converts what a `NativeFunction` returned into words. */
function resultWord(thread: JavaThread, kind: Kind, result: unknown): Value {
  if (kind === 'V') return null;
  if (kind === 'Z') return result ? 1 : 0;
  if (kind !== 'J') return result as Value;
  thread.high = highWord(result as bigint);
  return lowWord(result as bigint);
}

function* convertingResult(thread: JavaThread, kind: Kind, task: Task<unknown>): Task {
  return resultWord(thread, kind, yield* task);
}

function argumentExpressions(kinds: readonly Kind[]): string[] {
  let word = 0;
  return kinds.map((kind) => {
    if (kind === 'J') return `toBigInt(w${word++}, w${word++})`;
    return kind === 'Z' ? `w${word++} !== 0` : `w${word++}`;
  });
}

function callExpression(
  method: Method,
  native: Exclude<Native, PureNative>,
  words: readonly string[],
): string {
  if (native instanceof WordNative) return `run(${['thread', 'place', ...words].join(', ')})`;
  const { argumentKinds, resultKind } = method.signature;
  const call = `run(${['env', ...argumentExpressions(argumentKinds)].join(', ')})`;
  if (!isTask(native)) return `resultWord(thread, '${resultKind}', ${call})`;
  return `runTask(env, convertingResult(thread, '${resultKind}', ${call}))`;
}

export function nativeEntry(method: Method, native: Native): Entry {
  const words = method.signature.wordSlots.map((_, index) => `w${index}`);
  if (native instanceof PureNative) {
    return evaluate<Entry>(
      `(${['thread', 'caller', ...words].join(', ')}) => run(${['thread', 'caller.mode', ...words].join(', ')})`,
      { run: native.run },
    );
  }
  const source = `function native(${['thread', 'caller', ...words].join(', ')}) {
    const place = caller.child(site);
    ${native instanceof WordNative ? '' : 'const env = new Env(thread, place);'}
    try {
      return ${callExpression(method, native, words)};
    } catch (error) {
      return raise(new Env(thread, place), error);
    }
  }`;
  const run = native instanceof WordNative ? native.run : native;
  const site = new MethodSite(method, NATIVE_PC, 0);
  const scope = { run, site, Env, raise, runTask, toBigInt, resultWord, convertingResult };
  return evaluate<Entry>(source, scope);
}

/** Housekeeping takes no time: loading classes must not make the program's timeouts fire. */
export function timedEntry(entry: Entry, nanos: number | undefined): Entry {
  if (nanos === undefined) return entry;
  return (thread, caller, ...words) => {
    if (caller.mode.orders) thread.vm.threads.clock.advance(nanos);
    return entry(thread, caller, ...words);
  };
}

export function observedEntry(entry: Entry, method: Method, observer: Observer): Entry {
  const site = new MethodSite(method, 0, 0);
  // Locks are observed, so this is too hot for the closure that `afterCall` takes.
  const finish = (thread: JavaThread, place: Place, first: Value, result: Value): Value => {
    if (thread.unwinding === Unwinding.None) {
      observer(thread, first as never, result, place.child(site));
    } else if (thread.unwinding === Unwinding.Suspending) {
      thread.unwound.push({ place, resume: (_, later) => finish(thread, place, first, later) });
    }
    return result;
  };
  return (thread, caller, ...words) =>
    finish(thread, caller, words[0], entry(thread, caller, ...words));
}
