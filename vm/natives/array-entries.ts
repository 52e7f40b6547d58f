/** Keeps the caller's arrays checked inside JDK methods whose own accesses are not. */
import { Mode, Role } from '../../instrumentation/events/mode.js';
import type { Place } from '../../instrumentation/events/place.js';
import { Flag } from '../classfile/access-flags.js';
import { MethodSite } from '../code/method-site.js';
import { JavaArray } from '../heap/java-array.js';
import type { Entry, Method } from '../loading/method.js';
import { Env, raise } from '../task.js';
import { findArrayUses } from './index.js';
import type { ArrayUse } from './native.js';

/** The place that called into the method's class, whose mode says whom the method works for. */
function outsideCaller(caller: Place, method: Method): Place {
  const isInside = caller.site instanceof MethodSite && caller.site.method.owner === method.owner;
  return isInside ? outsideCaller(caller.parent as Place, method) : caller;
}

function arrayUsingEntry(entry: Entry, method: Method, use: ArrayUse): Entry {
  const site = new MethodSite(method, 0, 0, Role.Transparent);
  return (thread, caller, ...words) => {
    const [access, array, from, count] = use(...(words as never[]));
    // The method itself refuses a range that is out of bounds.
    if (array !== null && from >= 0 && from + count <= array.length) {
      try {
        thread.vm.pipeline[access](
          thread,
          array,
          from,
          count,
          outsideCaller(caller, method).child(site),
        );
      } catch (error) {
        return raise(new Env(thread, caller), error);
      }
    }
    return entry(thread, caller, ...words);
  };
}

/** Whether the application can pass arrays to this trusted method: see `lent-arrays.ts`. */
function takesLentArrays(method: Method): boolean {
  const { owner, descriptor } = method;
  if (!owner.jdk || method.role !== Role.Trusted) return false;
  // A class that is not public is still reached through the methods that it overrides.
  if (method.isStatic && !owner.has(Flag.public)) return false;
  return method.has(Flag.public | Flag.protected) && /\[.*\)/.test(descriptor);
}

function lendingEntry(entry: Entry): Entry {
  return (thread, caller, ...words) => {
    if (caller.mode === Mode.application) {
      for (const word of words) if (word instanceof JavaArray) word.notes().isLent = true;
    }
    return entry(thread, caller, ...words);
  };
}

/** A class that lists its uses of arrays has each checked as one range, which is faster. */
export function watchingArrays(method: Method, entry: Entry): Entry {
  const uses = findArrayUses(method);
  if (uses === undefined) return takesLentArrays(method) ? lendingEntry(entry) : entry;
  const use = uses[method.name + method.descriptor];
  return use === undefined ? entry : arrayUsingEntry(entry, method, use);
}
