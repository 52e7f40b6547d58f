/**
 * Intrinsics stand in for the JDK methods that real programs call most. One takes no steps, which
 * shifts a schedule, so earlier editions have only those that are pure natives.
 */
import { Edition } from '../../instrumentation/events/edition.js';
import { Flag } from '../classfile/access-flags.js';
import { evaluate } from '../generated-code.js';
import type { Callable, Entry, Intrinsic, Method } from '../loading/method.js';
import { findNative } from '../natives/index.js';
import { PureNative } from '../natives/native.js';
import { ARRAY_INTRINSICS } from './arrays.js';
import { OBJECT_INTRINSICS } from './objects.js';
import { BUILDER_INTRINSICS } from './string-builders.js';
import { STRING_INTRINSICS } from './strings.js';
import type { IntrinsicTable } from './table.js';
import { UNSAFE_INTRINSICS } from './unsafe.js';

const TABLE: IntrinsicTable = {
  ...STRING_INTRINSICS,
  ...BUILDER_INTRINSICS,
  ...ARRAY_INTRINSICS,
  ...OBJECT_INTRINSICS,
  ...UNSAFE_INTRINSICS,
};

/** A method that an agent has redefined must run as it now is. */
export function findIntrinsic(method: Method): Intrinsic | undefined {
  const { owner, name, descriptor, replaces } = method;
  if (!owner.jdk || replaces !== null || method.has(Flag.abstract)) return undefined;
  const native = findNative(method);
  if (native instanceof PureNative) return native.run;
  return owner.vm.edition < Edition.Third
    ? undefined
    : TABLE[owner.name]?.(owner)[name + descriptor];
}

/** The entry for a call that does not try the intrinsic itself, such as a virtual or reflective one. */
export function intrinsicEntry(method: Method, intrinsic: Intrinsic, body: Callable): Entry {
  const words = method.signature.wordSlots.map((_, index) => `, w${index}`).join('');
  const source = `function tryIntrinsic(thread, caller${words}) {
    const result = intrinsic(thread, caller.mode${words});
    return result === undefined ? body.entry(thread, caller${words}) : result;
  }`;
  return evaluate<Entry>(source, { intrinsic, body });
}
