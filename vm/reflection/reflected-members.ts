/** Makes `Field`, `Method`, `Constructor` and `RecordComponent` objects, and finds their members again. */
import { Flag } from '../classfile/access-flags.js';
import { readIndexes } from '../classfile/attributes.js';
import { Attributed } from '../classfile/class-file.js';
import { parseMethodDescriptor } from '../classfile/descriptors.js';
import { classOf, type HeapObject } from '../heap/heap-object.js';
import type { ObjectArray } from '../heap/java-array.js';
import type { Reference } from '../heap/values.js';
import { resolveClass } from '../linking/resolution.js';
import type { ClassVersion } from '../loading/class-version.js';
import type { Field } from '../loading/field.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';
import type { Env, Task } from '../task.js';

const FIELD_MODIFIERS = 0x50df;
const METHOD_MODIFIERS = 0x1dff;

export function fieldOf(reflected: HeapObject): Field {
  return classOf(reflected.$clazz as HeapObject).declaredFields[reflected.$slot as number];
}

export function methodOf(reflected: HeapObject): Method {
  return classOf(reflected.$clazz as HeapObject).methods[reflected.$slot as number];
}

export function mirrorArray({ vm }: Env, classes: readonly JavaClass[]): ObjectArray {
  const mirrors = classes.map((cls) => cls.mirror);
  return vm.heap.arrayOf('java/lang/Class', mirrors, vm.housekeeping);
}

/** The JDK parses annotations itself, from the attribute's bytes. */
export function attributeBytes(
  { vm }: Env,
  owner: Attributed | undefined,
  name: string,
): Reference {
  const reader = owner?.attribute(name);
  return reader === undefined ? null : vm.heap.byteArrayOf(reader.bytes, vm.housekeeping);
}

export function* resolveClasses(
  env: Env,
  from: ClassVersion,
  indexes: readonly number[],
): Task<JavaClass[]> {
  const classes = [];
  for (const index of indexes) classes.push(yield* resolveClass(env, from, index));
  return classes;
}

export function isRecord(cls: JavaClass): boolean {
  return (
    cls.superclass?.name === 'java/lang/Record' &&
    cls.file?.attributes.attribute('Record') !== undefined
  );
}

/** Whether not even reflection may change the field. */
export function isTrustedFinal({ isFinal, isStatic, owner }: Field): boolean {
  return isFinal && (isStatic || owner.hidden || isRecord(owner));
}

function* newReflected(
  env: Env,
  simpleName: string,
  owner: JavaClass,
  source: Attributed,
): Task<HeapObject> {
  const { vm } = env;
  const cls = vm.classes.bootClass(`java/lang/reflect/${simpleName}`);
  yield* vm.initializer.initialize(env, cls);
  const reflected = vm.heap.newObject(cls, vm.housekeeping);
  reflected.$clazz = owner.mirror;
  reflected.$signature = vm.strings.createOrNull(source.text('Signature'));
  reflected.$annotations = attributeBytes(env, source, 'RuntimeVisibleAnnotations');
  return reflected;
}

export function* reflectField(env: Env, field: Field): Task<HeapObject> {
  const reflected = yield* newReflected(env, 'Field', field.owner, field.info);
  reflected.$slot = field.owner.declaredFields.indexOf(field);
  reflected.$name = env.vm.strings.intern(field.name);
  reflected.$type = (yield* env.vm.classes.loadType(env, field.owner, field.descriptor)).mirror;
  reflected.$modifiers = field.flags & FIELD_MODIFIERS;
  reflected.$trustedFinal = Number(isTrustedFinal(field));
  return reflected;
}

export function* reflectMethod(env: Env, { owner, index }: Method): Task<HeapObject> {
  const method = owner.methods[index].current;
  const { info } = method;
  const isConstructor = method.name === '<init>';
  const { parameters, result } = parseMethodDescriptor(method.descriptor);
  const parameterTypes = [];
  for (const type of parameters)
    parameterTypes.push(yield* env.vm.classes.loadType(env, owner, type));
  const reflected = yield* newReflected(env, isConstructor ? 'Constructor' : 'Method', owner, info);
  reflected.$slot = index;
  reflected.$modifiers = method.flags & METHOD_MODIFIERS;
  reflected.$parameterTypes = mirrorArray(env, parameterTypes);
  reflected.$exceptionTypes = mirrorArray(
    env,
    yield* resolveClasses(env, method.version, readIndexes(info, 'Exceptions') ?? []),
  );
  reflected.$parameterAnnotations = attributeBytes(env, info, 'RuntimeVisibleParameterAnnotations');
  if (isConstructor) return reflected;
  reflected.$name = env.vm.strings.intern(method.name);
  reflected.$returnType = (yield* env.vm.classes.loadType(env, owner, result)).mirror;
  reflected.$annotationDefault = attributeBytes(env, info, 'AnnotationDefault');
  return reflected;
}

export function* reflectRecordComponents(env: Env, cls: JavaClass): Task<HeapObject[] | undefined> {
  const reader = cls.file?.attributes.attribute('Record');
  if (reader === undefined) return undefined;
  const { pool } = cls;
  const components = [];
  for (let count = reader.u2(); count > 0; count--) {
    const [name, descriptor] = [pool.utf8(reader.u2()), pool.utf8(reader.u2())];
    const source = new Attributed(pool, reader);
    const accessor = cls.declaredMethod(name, `()${descriptor}`);
    const component = yield* newReflected(env, 'RecordComponent', cls, source);
    component.$name = env.vm.strings.intern(name);
    component.$type = (yield* env.vm.classes.loadType(env, cls, descriptor)).mirror;
    component.$accessor = accessor === undefined ? null : yield* reflectMethod(env, accessor);
    component.$typeAnnotations = attributeBytes(env, source, 'RuntimeVisibleTypeAnnotations');
    components.push(component);
  }
  return components;
}

export function isVisible(member: Field | Method, publicOnly: boolean): boolean {
  return !publicOnly || (member.flags & Flag.public) !== 0;
}
