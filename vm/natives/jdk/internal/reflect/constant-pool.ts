/** A class's constants. Annotations refer to them, and libraries look for a lambda's target there. */
import { type ConstantPool, Tag } from '../../../../classfile/constant-pool.js';
import { classOf, type HeapObject } from '../../../../heap/heap-object.js';
import type { Reference } from '../../../../heap/values.js';
import { illegalArgument } from '../../../../java-error.js';
import { resolveClass, resolveField, resolveMethod } from '../../../../linking/resolution.js';
import type { JavaClass } from '../../../../loading/java-class.js';
import { reflectField, reflectMethod } from '../../../../reflection/reflected-members.js';
import type { Env, Task } from '../../../../task.js';
import type { Vm } from '../../../../vm.js';
import type { NativeClass, NativeFunction } from '../../../native.js';

const METHODS = [Tag.Method, Tag.InterfaceMethod];
const MEMBERS = [Tag.Field, ...METHODS];
/** The tag of an index that is no entry, such as the second half of a long. */
const INVALID_TAG = 0;

type Resolver = (env: Env, cls: JavaClass, index: number) => Task<Reference>;

/** With no `tags`, any entry will do. */
function checkedPool(mirror: HeapObject, index: number, tags?: readonly Tag[]): ConstantPool {
  const { pool } = classOf(mirror);
  if (index < 0 || index >= pool.size) throw illegalArgument('Constant pool index out of bounds');
  if (tags?.includes(pool.tagOrNone(index) as Tag) === false)
    throw illegalArgument('Wrong type at constant pool index');
  return pool;
}

function reading(
  tags: readonly Tag[] | undefined,
  read: (pool: ConstantPool, index: number, vm: Vm) => unknown,
): NativeFunction {
  return ({ vm }, _self: Reference, mirror: HeapObject, index: number) =>
    read(checkedPool(mirror, index, tags), index, vm);
}

function isLoaded({ pool, loader }: JavaClass, index: number): boolean {
  const name = pool.className(
    pool.tag(index) === Tag.Class ? index : pool.member(index).classIndex,
  );
  return loader.classes.has(name);
}

function resolving(tags: readonly Tag[], resolve: Resolver, mayLoad: boolean): NativeFunction {
  return function* (env, _self: Reference, mirror: HeapObject, index: number) {
    checkedPool(mirror, index, tags);
    const cls = classOf(mirror);
    return mayLoad || isLoaded(cls, index) ? yield* resolve(env, cls, index) : null;
  };
}

function* classAt(env: Env, cls: JavaClass, index: number): Task<Reference> {
  return (yield* resolveClass(env, cls.version, index)).mirror;
}

function* methodAt(env: Env, cls: JavaClass, index: number): Task<Reference> {
  return yield* reflectMethod(env, yield* resolveMethod(env, cls.version, index));
}

function* fieldAt(env: Env, cls: JavaClass, index: number): Task<Reference> {
  return yield* reflectField(env, yield* resolveField(env, cls.version, index));
}

export const constantPool: NativeClass = {
  className: 'jdk/internal/reflect/ConstantPool',
  methods: {
    getSize0: (_, _self: Reference, mirror: HeapObject) => classOf(mirror).pool.size,
    getTagAt0: reading(undefined, (pool, index) => pool.tagOrNone(index) ?? INVALID_TAG),
    getIntAt0: reading([Tag.Integer], (pool, index) => pool.int(index)),
    getLongAt0: reading([Tag.Long], (pool, index) => pool.long(index)),
    getFloatAt0: reading([Tag.Float], (pool, index) => pool.float(index)),
    getDoubleAt0: reading([Tag.Double], (pool, index) => pool.double(index)),
    getUTF8At0: reading([Tag.Utf8], (pool, index, vm) => vm.strings.create(pool.utf8(index))),
    getStringAt0: reading([Tag.String], (pool, index, vm) => vm.strings.intern(pool.string(index))),

    getClassAt0: resolving([Tag.Class], classAt, true),
    getClassAtIfLoaded0: resolving([Tag.Class], classAt, false),
    getMethodAt0: resolving(METHODS, methodAt, true),
    getMethodAtIfLoaded0: resolving(METHODS, methodAt, false),
    getFieldAt0: resolving([Tag.Field], fieldAt, true),
    getFieldAtIfLoaded0: resolving([Tag.Field], fieldAt, false),

    getClassRefIndexAt0: reading(MEMBERS, (pool, index) => pool.member(index).classIndex),
    getNameAndTypeRefIndexAt0: reading([...MEMBERS, Tag.InvokeDynamic], (pool, index) =>
      pool.nameAndTypeIndex(index),
    ),
    getNameAndTypeRefInfoAt0: reading([Tag.NameAndType], (pool, index, vm) => {
      const { name, descriptor } = pool.nameAndType(index);
      return vm.strings.createArray([name, descriptor]);
    }),
    getMemberRefInfoAt0: reading(MEMBERS, (pool, index, vm) => {
      const { classIndex, name, descriptor } = pool.member(index);
      return vm.strings.createArray([pool.className(classIndex), name, descriptor]);
    }),
  },
};
