/** Resolves loadable constants (JVMS 5.1, 5.4.3.5 and 5.4.3.6). The JDK makes the handles. */
import { SyncVariable } from '../../instrumentation/events/holder.js';
import { Role } from '../../instrumentation/events/mode.js';
import { ReferenceKind, Tag } from '../classfile/constant-pool.js';
import { type Kind, parseMethodDescriptor } from '../classfile/descriptors.js';

import { box, type TypedValue, unboxed } from '../heap/boxing.js';
import type { HeapObject } from '../heap/heap-object.js';
import { highWord, lowWord, type Reference, type Value } from '../heap/values.js';
import type { ClassVersion } from '../loading/class-version.js';
import type { JavaClass } from '../loading/java-class.js';
import { roleOf } from '../loading/roles.js';
import { callStatic, type Env, type Task } from '../task.js';
import { resolveClass, resolveOnce } from './resolution.js';

export interface Constant extends TypedValue {
  /** Of the application's dynamic constant: what each use of it acquires. */
  readonly linked?: SyncVariable;
}

/** A bootstrap method has just ended. It happens before every use of what it made. */
export function releaseLinkage({ vm, thread }: Env): SyncVariable {
  const linked = new SyncVariable('linkage', null);
  vm.sync.release(thread, linked);
  return linked;
}

const LINKERS = 'java/lang/invoke/MethodHandleNatives';

/** Calls the method of `MethodHandleNatives` with this name. None that the VM calls is overloaded. */
export function* callLinker(env: Env, name: string, ...words: Value[]): Task<HeapObject> {
  const [{ descriptor }] = env.vm.classes.bootClass(LINKERS).declaredMethodsNamed(name);
  const linked = yield* callStatic(env.housekeeping(), LINKERS, name + descriptor, ...words);
  return env.vm.references.pin(linked as HeapObject);
}

/** The argument by which an older JDK's linkers are told which constant they link. */
export function poolIndexWords({ vm }: Env, index: number): number[] {
  const [{ descriptor }] = vm.classes.bootClass(LINKERS).declaredMethodsNamed('linkCallSite');
  return descriptor.startsWith('(Ljava/lang/Object;I') ? [index] : [];
}

export function* methodTypeOf(env: Env, from: JavaClass, descriptor: string): Task<HeapObject> {
  const { parameters, result } = parseMethodDescriptor(descriptor);
  const mirrors = [];
  for (const type of [result, ...parameters])
    mirrors.push((yield* env.vm.classes.loadType(env, from, type)).mirror);
  const parameterArray = env.vm.heap.arrayOf(
    'java/lang/Class',
    mirrors.slice(1),
    env.vm.housekeeping,
  );
  return yield* callLinker(env, 'findMethodHandleType', mirrors[0], parameterArray);
}

function* methodHandleAt(env: Env, from: ClassVersion, index: number): Task<HeapObject> {
  const { kind, memberIndex } = from.pool.methodHandle(index);
  const { classIndex, name, descriptor } = from.pool.member(memberIndex);
  const owner = yield* resolveClass(env, from, classIndex);
  const type =
    kind <= ReferenceKind.PutStatic
      ? (yield* env.vm.classes.loadType(env, from.cls, descriptor)).mirror
      : yield* methodTypeOf(env, from.cls, descriptor);
  const words = [from.cls.mirror, kind, owner.mirror, env.vm.strings.intern(name), type];
  return yield* callLinker(env, 'linkMethodHandleConstant', ...words);
}

/** A bootstrap method's handle, and its static arguments as the JDK's linker takes them. */
export function* resolveBootstrap(
  env: Env,
  from: ClassVersion,
  bootstrapIndex: number,
): Task<[Value, Reference]> {
  const { handleIndex, argumentIndexes } = from.bootstrapMethod(bootstrapIndex);
  const handle = (yield* resolveConstant(env, from, handleIndex)).value;
  const values = [];
  for (const index of argumentIndexes) {
    const argument = yield* resolveConstant(env, from, index);
    if (argument.linked) env.vm.sync.acquire(env.thread, argument.linked);
    values.push(yield* box(env, argument));
  }
  return [
    handle,
    values.length === 0 ? null : env.vm.heap.arrayOf('java/lang/Object', values, env.place),
  ];
}

/** The bootstrap method's class has been resolved. */
function bootstrapRole(from: ClassVersion, bootstrapIndex: number): Role {
  const { handleIndex } = from.bootstrapMethod(bootstrapIndex);
  const { classIndex, name } = from.pool.member(from.pool.methodHandle(handleIndex).memberIndex);
  return roleOf(from.resolved[classIndex] as JavaClass, name);
}

function* dynamicConstantAt(env: Env, from: ClassVersion, index: number): Task<Constant> {
  const { bootstrapIndex, name, descriptor } = from.pool.dynamic(index);
  const [handle, staticArguments] = yield* resolveBootstrap(env, from, bootstrapIndex);
  const type = yield* env.vm.classes.loadType(env, from.cls, descriptor);
  const words = [
    from.cls.mirror,
    ...poolIndexWords(env, index),
    handle,
    env.vm.strings.intern(name),
    type.mirror,
    staticArguments,
  ];
  const value = yield* callLinker(env, 'linkDynamicConstant', ...words);
  const typed = type.isPrimitive ? (unboxed(value) as TypedValue) : constant('L', value);
  const isBookkeeping = from.cls.jdk || bootstrapRole(from, bootstrapIndex) === Role.Tool;
  return isBookkeeping ? typed : { ...typed, linked: releaseLinkage(env) };
}

function constant(kind: Kind, value: Value, high = 0): TypedValue {
  return { kind, value, high };
}

export function* resolveConstant(env: Env, from: ClassVersion, index: number): Task<Constant> {
  const { pool } = from;
  switch (pool.tag(index)) {
    case Tag.Integer:
      return constant('I', pool.int(index));
    case Tag.Float:
      return constant('F', pool.float(index));
    case Tag.Long:
      return constant('J', lowWord(pool.long(index)), highWord(pool.long(index)));
    case Tag.Double:
      return constant('D', pool.double(index));
    case Tag.Class:
      return constant('L', (yield* resolveClass(env, from, index)).mirror);
    case Tag.MethodType:
      return constant(
        'L',
        yield* resolveOnce(env, from, index, () =>
          methodTypeOf(env, from.cls, pool.methodType(index)),
        ),
      );
    case Tag.MethodHandle:
      return constant('L', yield* resolveOnce(env, from, index, methodHandleAt));
    case Tag.Dynamic:
      return yield* resolveOnce(env, from, index, dynamicConstantAt);
    default:
      return constant('L', env.vm.strings.intern(pool.string(index)));
  }
}
