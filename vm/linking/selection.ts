/** Picks the method that a virtual or interface call runs (JVMS 5.4.6), and remembers it. */
import { entryOf } from '../../instrumentation/entry-of.js';
import { Flag } from '../classfile/access-flags.js';
import { JavaError } from '../java-error.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Callable, Method } from '../loading/method.js';
import { Env, raise } from '../task.js';
import { maximallySpecific } from './lookup.js';

/** A power of two. */
const RECENT_TARGETS = 8;
const NO_RECENT_TARGETS = Array.from({ length: 2 * RECENT_TARGETS }, (): Callable | null => null);

/** A target that throws when it is called, so that selection itself cannot fail. */
export function failing(className: string, message: string): Callable {
  return {
    entry: (thread, caller) => raise(new Env(thread, caller), new JavaError(className, message)),
  };
}

/** Walks down from the method's class, since overriding is transitive across packages (JVMS 5.4.5). */
function selectInClasses(cls: JavaClass, resolved: Method): Method | undefined {
  const { owner, name, descriptor } = resolved;
  const overridden = [resolved];
  for (const each of cls.ancestry.slice(owner.isInterface ? 0 : owner.ancestry.length)) {
    const method = each.declaredMethod(name, descriptor);
    if (method === undefined || method.has(Flag.private | Flag.static)) continue;
    const overrides = (other: Method): boolean =>
      other.has(Flag.public | Flag.protected) || other.owner.isSamePackage(each);
    if (overridden.some(overrides)) overridden.push(method);
  }
  return owner.isInterface && overridden.length === 1 ? undefined : overridden.at(-1);
}

function select(cls: JavaClass, resolved: Method): Callable {
  const { owner, name, descriptor } = resolved;
  if (!cls.isSubtypeOf(owner)) {
    const message = `Class ${cls.binaryName()} does not implement the requested interface ${owner.binaryName()}`;
    return failing('java/lang/IncompatibleClassChangeError', message);
  }
  const inClass = selectInClasses(cls, resolved);
  const found = inClass === undefined ? maximallySpecific(cls, name, descriptor) : [inClass];
  const concrete = found.filter((method) => !method.has(Flag.abstract));
  if (concrete.length === 1) return concrete[0];
  if (concrete.length > 1) {
    const names = concrete.map((method) => `${method.owner.name}.${name}`).join(' ');
    return failing(
      'java/lang/IncompatibleClassChangeError',
      `Conflicting default methods: ${names}`,
    );
  }
  const message = `Receiver class ${cls.binaryName()} does not define or inherit an implementation of the resolved method ${resolved.describe()}`;
  return failing('java/lang/AbstractMethodError', message);
}

export function vtableIndexOf(method: Method): number {
  return method.owner.vtableBase + method.index;
}

function interfaceTarget(cls: JavaClass, resolved: Method): Callable {
  return entryOf(cls.interfaceTargets, resolved, () => select(cls, resolved));
}

function dispatchInterface(cls: JavaClass, resolved: Method): Callable {
  const recent = (cls.recentTargets ??= NO_RECENT_TARGETS.slice());
  const at = 2 * ((resolved.index + resolved.name.length) & (RECENT_TARGETS - 1));
  if (recent[at] !== resolved) {
    recent[at + 1] = interfaceTarget(cls, resolved);
    recent[at] = resolved;
  }
  return recent[at + 1] as Callable;
}

/** The target of a call of an overridable method on an instance of `cls`. */
export function dispatch(cls: JavaClass, resolved: Method): Callable {
  if (resolved.owner.isInterface) return dispatchInterface(cls, resolved);
  const index = vtableIndexOf(resolved);
  while (cls.vtable.length <= index) cls.vtable.push(undefined);
  return (cls.vtable[index] ??= select(cls, resolved));
}
