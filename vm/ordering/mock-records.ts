/** Gives a mocking library's record of calls the edges that `test-tools.ts` lists. */
import { Mode, Role } from '../../instrumentation/events/mode.js';
import { recordUseOf } from '../../instrumentation/policy/test-tools.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Entry, Method } from '../loading/method.js';
import { afterCall } from '../threads/after-call.js';

/** Returns `entry` itself for any other method. */
export function orderingByRecord(method: Method, entry: Entry): Entry {
  const { owner, name, role } = method;
  const wanted = role === Role.Tool ? recordUseOf(owner.name, name) : undefined;
  const field = wanted && owner.instanceFields.find((each) => each.name === wanted.field);
  if (field === undefined) return entry;
  const { sync } = owner.vm;
  if (wanted?.use === 'adds') {
    return (thread, caller, ...words) => {
      sync.volatileWrite(thread, words[0] as HeapObject, field.index, Mode.application);
      return entry(thread, caller, ...words);
    };
  }
  return (thread, caller, ...words) =>
    afterCall(thread, caller, entry(thread, caller, ...words), () =>
      sync.volatileRead(thread, words[0] as HeapObject, field.index, Mode.application),
    );
}
