import type { HeapObject } from '../heap/heap-object.js';

/** Immutable by their specification, though some cache a value in a field that is not final. */
const IMMUTABLE_JDK_CLASS = new RegExp(
  `^java/(?:${[
    'lang/(?:String|Boolean|Byte|Character|Short|Integer|Long|Float|Double|Class)',
    'math/Big(?:Integer|Decimal)',
    'time/(?:format/DateTimeFormatter|[A-Z]\\w+)',
    'util/(?:UUID|Locale|regex/Pattern|ImmutableCollections\\$\\w+|Collections\\$Empty\\w+)',
    'net/URI',
  ].join('|')})$`,
);

export function isImmutableJdkClass(name: string): boolean {
  return IMMUTABLE_JDK_CLASS.test(name);
}

/** A larger graph is taken to be mutable. */
const MAX_OBJECTS = 200;

/** Whether all that can be reached from the object is reached through final fields alone. */
export function isImmutable(root: HeapObject): boolean {
  const reached = new Set([root]);
  for (const object of reached) {
    const { cls } = object;
    if (isImmutableJdkClass(cls.name) || cls.superclass?.name === 'java/lang/Enum') continue;
    if (object.isArray() || reached.size > MAX_OBJECTS) return false;
    // An object without state is there for its identity, as a lock is.
    if (cls.name === 'java/lang/Object') return false;
    if (!cls.instanceFields.every(({ isFinal }) => isFinal)) return false;
    for (const referent of object.references()) reached.add(referent);
  }
  return true;
}
