/** Resolves the class, field and method references of a constant pool (JVMS 5.4.3). */
import { Flag } from '../classfile/access-flags.js';
import { describeMethod } from '../classfile/descriptors.js';
import { incompatibleChange, JavaError, Thrown } from '../java-error.js';
import type { ClassVersion } from '../loading/class-version.js';
import type { Field } from '../loading/field.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';
import { type Env, exceptionOf, isException, type Task } from '../task.js';
import { canAccessClass, canAccessMember } from './access-control.js';
import { constrainUse } from './loader-constraints.js';
import { lookUpField, lookUpMethod } from './lookup.js';

/** Resolves an entry once. A linkage error is kept too, and every later attempt throws it again. */
export function* resolveOnce<T>(
  env: Env,
  from: ClassVersion,
  index: number,
  resolve: (env: Env, from: ClassVersion, index: number) => Task<T>,
): Task<T> {
  if (from.resolved[index] === undefined) {
    let outcome;
    try {
      outcome = yield* resolve(env, from, index);
    } catch (error) {
      if (!isException(env.vm, error, 'java/lang/LinkageError')) throw error;
      outcome = new Thrown(yield* exceptionOf(env, error));
    }
    // Another thread may have resolved it meanwhile, and the first result stands.
    if (from.resolved[index] === undefined) from.resolved[index] = outcome;
    env.vm.journal?.constantResolved(from, index);
  }
  const known = from.resolved[index];
  if (known instanceof Thrown) throw known;
  return known as T;
}

function* findClass(env: Env, from: ClassVersion, index: number): Task<JavaClass> {
  const name = from.pool.className(index);
  // A hidden class cannot be found by name, except by itself.
  if (name === from.file.name) return from.cls;
  const cls = yield* env.vm.classes.load(env, from.cls.loader, name);
  if (canAccessClass(from.cls, cls)) return cls;
  const message = `failed to access class ${cls.binaryName()} from class ${from.cls.binaryName()}`;
  throw new JavaError('java/lang/IllegalAccessError', message);
}

export function resolveClass(env: Env, from: ClassVersion, index: number): Task<JavaClass> {
  return resolveOnce(env, from, index, findClass);
}

function illegalAccess(from: JavaClass, flags: number, member: string): JavaError {
  const word = (['private', 'protected'] as const).find((each) => flags & Flag[each]);
  const access = word === undefined ? '' : `${word} `;
  return new JavaError(
    'java/lang/IllegalAccessError',
    `class ${from.binaryName()} tried to access ${access}${member}`,
  );
}

function* findField(env: Env, from: ClassVersion, index: number): Task<Field> {
  const { classIndex, name, descriptor } = from.pool.member(index);
  const field = lookUpField(yield* resolveClass(env, from, classIndex), name, descriptor);
  if (field === undefined) throw new JavaError('java/lang/NoSuchFieldError', name);
  if (!(yield* canAccessMember(env, from.cls, field)))
    throw illegalAccess(from.cls, field.flags, `field ${field.qualifiedName}`);
  constrainUse(from.cls, field);
  return field;
}

export function resolveField(env: Env, from: ClassVersion, index: number): Task<Field> {
  return resolveOnce(env, from, index, findField);
}

function* findMethod(env: Env, from: ClassVersion, index: number): Task<Method> {
  const { classIndex, name, descriptor, inInterface } = from.pool.member(index);
  const cls = yield* resolveClass(env, from, classIndex);
  if (cls.isInterface !== inInterface && !from.cls.jdk) {
    const [found, expected] = cls.isInterface ? ['interface', 'class'] : ['class', 'interface'];
    throw incompatibleChange(`Found ${found} ${cls.binaryName()}, but ${expected} was expected`);
  }
  const method = lookUpMethod(cls, name, descriptor);
  if (method === undefined) {
    throw new JavaError('java/lang/NoSuchMethodError', describeMethod(cls.name, name, descriptor));
  }
  // An array's `clone` is public, though it is `Object`'s.
  if (cls.component === null && !(yield* canAccessMember(env, from.cls, method)))
    throw illegalAccess(from.cls, method.flags, `method ${method.describe()}`);
  constrainUse(from.cls, method);
  return method;
}

export function resolveMethod(env: Env, from: ClassVersion, index: number): Task<Method> {
  return resolveOnce(env, from, index, findMethod);
}
