/** Tells the pipeline what the calls of `policy/trusted-calls.ts` do to the application's data. */
import { Edition } from '../../instrumentation/events/edition.js';
import { Role } from '../../instrumentation/events/mode.js';
import type { Place } from '../../instrumentation/events/place.js';
import { type TrustedCall, trustedCallOf } from '../../instrumentation/policy/trusted-calls.js';
import { seenBit } from '../../instrumentation/shadow/repeats.js';
import { Flag } from '../classfile/access-flags.js';
import { MethodSite } from '../code/method-site.js';
import type { HeapObject } from '../heap/heap-object.js';
import { JavaArray } from '../heap/java-array.js';
import type { Reference, Value } from '../heap/values.js';
import type { Field } from '../loading/field.js';
import type { Entry, Method } from '../loading/method.js';
import { Env, raise } from '../task.js';
import { afterCall } from '../threads/after-call.js';
import { type JavaThread, Unwinding } from '../threads/java-thread.js';

type Wrapper = (entry: Entry, method: Method) => Entry;
/** `place` is inside the method, and is checked as its caller is. */
type Effect = (thread: JavaThread, place: Place, words: readonly Value[], result: Value) => void;

/** `--on-race throw` stops an access by throwing, which the program must see as an exception. */
function checked(thread: JavaThread, caller: Place, check: () => void): void {
  try {
    check();
  } catch (error) {
    raise(new Env(thread, caller), error);
  }
}

function before(effect: Effect): Wrapper {
  return (entry, method) => {
    const site = new MethodSite(method, 0, 0, Role.Transparent);
    return (thread, caller, ...words) => {
      if (caller.mode.checks)
        checked(thread, caller, () => effect(thread, caller.child(site), words, null));
      return thread.unwinding === Unwinding.None ? entry(thread, caller, ...words) : null;
    };
  };
}

function after(effect: Effect): Wrapper {
  return (entry, method) => {
    const site = new MethodSite(method, 0, 0, Role.Transparent);
    return (thread, caller, ...words) => {
      const returned = entry(thread, caller, ...words);
      if (!caller.mode.checks) return returned;
      return afterCall(thread, caller, returned, (result) => {
        if (thread.unwinding === Unwinding.None)
          checked(thread, caller, () => effect(thread, caller.child(site), words, result));
      });
    };
  };
}

function fieldIndex({ cls }: HeapObject, ...names: string[]): number {
  return cls.instanceFields.findIndex(({ name }) => names.includes(name));
}

function usingPosition(isWrite: boolean): Wrapper {
  return before((thread, place, [self]) => {
    const iterator = self as HeapObject;
    const index = fieldIndex(iterator, 'next', 'nextNode');
    thread.vm.pipeline.accessField(thread, iterator, index, isWrite, place);
  });
}

/**
 * Every use of a builder reads its count. So where this thread has written the count in this epoch,
 * whatever races with the characters races with the count too, and they need no checks of their own.
 */
const lendingCharacters: Wrapper = (entry, { owner }) => {
  const count = owner.instanceFields.find(({ name }) => name === 'count') as Field;
  const countWritten = seenBit(count.position, true);
  return (thread, caller, ...words) => {
    const { cells, $value } = words[0] as HeapObject;
    const isOwn = (cells.seenBy(thread) & countWritten) !== 0;
    if (!isOwn && caller.mode.orders) ($value as JavaArray).notes().isLent = true;
    return entry(thread, caller, ...words);
  };
};

const enumerated: Effect = (thread, place, words, count) => {
  const array = words.find((word) => word instanceof JavaArray) as JavaArray;
  thread.vm.pipeline.writeRange(thread, array, 0, count as number, place);
};

/** The first element of the range is only read. The last argument is the operator. */
const cumulated: Effect = (thread, place, words) => {
  const array = words[0] as JavaArray;
  const [from, to] = words.length > 2 ? (words.slice(1, 3) as number[]) : [0, array.length];
  if (to - from < 2) return;
  thread.vm.pipeline.readRange(thread, array, from, 1, place);
  thread.vm.pipeline.writeRange(thread, array, from + 1, to - from - 1, place);
};

/** What housekeeping allocates counts as the JDK's own. This makes it the caller's. */
function handOver(object: HeapObject, place: Place): void {
  if (!object.origin.mode.orders) (object as { origin: Place }).origin = place;
}

const TABLE_PART = /^(?:\[L)?java\/util\/Hash(?:Map|Set)/;

const handingOverTable: Effect = (_thread, place, _words, result) => {
  const table = result as HeapObject;
  const parts = new Set([table]);
  for (const part of parts) {
    handOver(part, place);
    if (part !== table) part.owner = table;
    for (const next of part.references()) if (TABLE_PART.test(next.cls.name)) parts.add(next);
  }
};

const handingOverArray = after((_thread, place, _words, result) => {
  const array = result as Reference;
  // An empty one may be a constant, and has no elements to check.
  if (array instanceof JavaArray && array.length > 0) handOver(array, place);
});

const WRAPPERS: Readonly<Record<TrustedCall, Wrapper>> = {
  readsPosition: usingPosition(false),
  movesPosition: usingPosition(true),
  lendsCharacters: lendingCharacters,
  enumerates: after(enumerated),
  cumulates: after(cumulated),
  returnsTable: after(handingOverTable),
};

/** The JDK's public methods return copies of its arrays, as `Class.getMethods` does. */
function returnsCopy(method: Method): boolean {
  const { role, owner, descriptor } = method;
  if (role !== Role.Housekeeping || !descriptor.includes(')[')) return false;
  return method.has(Flag.public) && owner.has(Flag.public) && owner.name.startsWith('java/');
}

/** Returns `entry` itself for a method that the policy does not list. */
export function watchingTrustedCall(method: Method, entry: Entry): Entry {
  const { owner, name } = method;
  if (!owner.jdk || owner.vm.edition === Edition.First) return entry;
  const call = trustedCallOf(owner.name, name);
  if (call !== undefined) return WRAPPERS[call](entry, method);
  return returnsCopy(method) ? handingOverArray(entry, method) : entry;
}
