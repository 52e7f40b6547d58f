/** Who may refer to what (JVMS 5.4.4). The JDK's own classes are trusted to have been compiled together. */
import { Flag } from '../classfile/access-flags.js';
import { readIndexes } from '../classfile/attributes.js';
import type { Field } from '../loading/field.js';
import { type JavaClass, packageOf } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';
import { type Env, isException, type Task } from '../task.js';

export function canAccessClass(from: JavaClass, target: JavaClass): boolean {
  const cls = target.elementClass();
  if (from.jdk || cls.isPrimitive || from.isSamePackage(cls)) return true;
  if (!cls.has(Flag.public)) return false;
  if (from.module === cls.module) return true;
  return from.module.canRead(cls.module) && cls.module.exportsTo(packageOf(cls.name), from.module);
}

function listsAsMember(host: JavaClass, member: JavaClass): boolean {
  const members = host.file === null ? undefined : readIndexes(host.file.attributes, 'NestMembers');
  return (
    host.isSamePackage(member) &&
    (members ?? []).some((index) => host.pool.className(index) === member.name)
  );
}

/** A class whose claim to a nest cannot be confirmed is its own host. */
export function* nestHostOf(env: Env, cls: JavaClass): Task<JavaClass> {
  if (cls.nestHost !== null) return cls.nestHost;
  const index = cls.hidden ? undefined : cls.file?.attributes.attribute('NestHost')?.u2();
  let host = cls;
  try {
    if (index !== undefined)
      host = yield* env.vm.classes.load(env, cls.loader, cls.pool.className(index));
  } catch (error) {
    if (!isException(env.vm, error, 'java/lang/LinkageError')) throw error;
  }
  return (cls.nestHost = host !== cls && listsAsMember(host, cls) ? host : cls);
}

export function* areNestmates(env: Env, a: JavaClass, b: JavaClass): Task<boolean> {
  return a === b || (yield* nestHostOf(env, a)) === (yield* nestHostOf(env, b));
}

export function* canAccessMember(env: Env, from: JavaClass, member: Field | Method): Task<boolean> {
  const { flags, owner } = member;
  if (from.jdk || from === owner || (flags & Flag.public) !== 0) return true;
  if ((flags & Flag.private) !== 0) return yield* areNestmates(env, from, owner);
  if (from.isSamePackage(owner)) return true;
  // A lambda's class acts for its host, whose access was checked when the lambda was linked.
  return (flags & Flag.protected) !== 0 && (from.isSubtypeOf(owner) || from.hidden);
}
