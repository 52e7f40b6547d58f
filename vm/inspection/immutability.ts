import type { HeapObject } from '../heap/heap-object.js';

/** Immutable by their specification, though some cache a value in a field that is not final. */
const IMMUTABLE_JDK_CLASS = new RegExp(
  `^java/(?:${[
    'lang/(?:String|Boolean|Byte|Character|Short|Integer|Long|Float|Double|Class)',
    'math/Big(?:Integer|Decimal)',
    'time/(?:format/DateTimeFormatter|[A-Z]\\w+)',
    'util/(?:UUID|Locale|regex/Pattern|ImmutableCollections\\$\\w+|Collections\\$(?:Empty|Singleton|Unmodifiable)\\w+)',
    'net/URI',
  ].join('|')})$`,
);

export function isImmutableJdkClass(name: string): boolean {
  return IMMUTABLE_JDK_CLASS.test(name);
}

const GUAVA_COLLECTION = /^com\/google\/common\/collect\/\w*Immutable\w+$/;

/** A larger graph is taken to be mutable. */
const MAX_OBJECTS = 200;

/** The JDK's base classes of collections have caches and a counter, which a view never changes. */
function hasOnlyFinals({ cls }: HeapObject): boolean {
  return cls.instanceFields.every(
    ({ isFinal, owner }) => isFinal || /^java\/util\/Abstract[A-Za-z]+$/.test(owner.name),
  );
}

/** Whether a thread that gets it through a race sees it as its constructor left it (JLS 17.5). */
export function isSeenWhole(object: HeapObject): boolean {
  return isImmutableJdkClass(object.cls.name) || (!object.isArray() && hasOnlyFinals(object));
}

/**
 * Whether all that can be reached from the object is reached through final fields alone. A view of
 * the `holder` that refers to it has no state of its own.
 */
export function isImmutable(root: HeapObject, holder: unknown): boolean {
  const reached = new Set([root]);
  for (const object of reached) {
    const { cls } = object;
    if (object === holder && object !== root) continue;
    if (isImmutableJdkClass(cls.name) || cls.superclass?.name === 'java/lang/Enum') continue;
    if (GUAVA_COLLECTION.test(cls.name)) continue;
    if (object.isArray() || reached.size > MAX_OBJECTS) return false;
    // An object without state is there for its identity, as a lock is.
    if (cls.name === 'java/lang/Object' || !hasOnlyFinals(object)) return false;
    for (const referent of object.references()) reached.add(referent);
  }
  return true;
}
