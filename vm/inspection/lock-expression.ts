/** Finds how the source code would name a lock, for a `@GuardedBy` on a field. */
import { Flag } from '../classfile/access-flags.js';
import { MethodSite } from '../code/method-site.js';
import { classOf, HeapObject } from '../heap/heap-object.js';
import type { Reference } from '../heap/values.js';
import type { Field } from '../loading/field.js';
import type { JavaClass } from '../loading/java-class.js';
import { simpleName } from './source-expression.js';

/** A lock of `java.util.concurrent` is known by its synchronizer. */
function isLock(value: Reference, lock: HeapObject): boolean {
  return value === lock || (value !== null && value.cls.jdk && value.$sync === lock);
}

function staticName(cls: JavaClass, lock: HeapObject): string | undefined {
  return cls.staticFields.find((each) => each.kind === 'L' && isLock(each.value as Reference, lock))
    ?.name;
}

/** One of the object's fields, or those of the instance that encloses it. */
function instanceName(object: HeapObject, lock: HeapObject): string | undefined {
  for (const field of object.cls.instanceFields.filter(({ kind, jdk }) => kind === 'L' && !jdk)) {
    const value = object[field.key] as Reference;
    const isOuter = (field.flags & Flag.synthetic) !== 0 && field.name.startsWith('this$');
    if (isLock(value, lock)) return isOuter ? `${simpleName(lock.cls.name)}.this` : field.name;
    const inOuter = isOuter && value !== null ? instanceName(value, lock) : undefined;
    if (inOuter !== undefined) return inOuter;
  }
  return undefined;
}

/** A static field of the class that made the lock. */
function foreignName(lock: HeapObject): string | undefined {
  const site = lock.header?.allocatedAt?.applicationPlace?.site;
  const name = site instanceof MethodSite ? staticName(site.method.owner, lock) : undefined;
  return name && `${simpleName((site as MethodSite).method.owner.name)}.${name}`;
}

/** `holder` is the field's object, or anything else for a static field. */
export function lockExpression(
  holder: unknown,
  field: Field,
  lock: HeapObject,
): string | undefined {
  if (lock === holder) return 'this';
  if (lock.cls.name === 'java/lang/Class') return `${simpleName(classOf(lock).sourceName())}.class`;
  const own = holder instanceof HeapObject ? instanceName(holder, lock) : undefined;
  return own ?? staticName(field.owner, lock) ?? foreignName(lock);
}
