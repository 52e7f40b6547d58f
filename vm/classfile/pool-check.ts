/** Checks that a constant pool's entries refer to entries of the right kinds (JVMS 4.4). */
import { readBootstrapMethods } from './attributes.js';
import { wellFormed } from './byte-reader.js';
import type { ClassFile } from './class-file.js';
import { type ConstantPool, ReferenceKind, Tag } from './constant-pool.js';
import { isClassName, isFieldDescriptor, isMethodDescriptor } from './descriptors.js';
import { Version } from './versions.js';

const UNLOADABLE = [
  Tag.Utf8,
  Tag.Field,
  Tag.Method,
  Tag.InterfaceMethod,
  Tag.NameAndType,
  Tag.InvokeDynamic,
];

function checkDescriptor(descriptor: string, ofField: boolean): void {
  const isLegal = ofField ? isFieldDescriptor(descriptor) : isMethodDescriptor(descriptor);
  wellFormed(isLegal, `Illegal signature "${descriptor}"`);
}

function checkHandle(pool: ConstantPool, index: number): void {
  const { kind, memberIndex } = pool.methodHandle(index);
  const { name } = pool.member(memberIndex);
  const ofField = kind <= ReferenceKind.PutStatic;
  const isLegal =
    kind >= ReferenceKind.GetField &&
    kind <= ReferenceKind.InvokeInterface &&
    ofField === (pool.tag(memberIndex) === Tag.Field) &&
    (ofField || (name === '<init>') === (kind === ReferenceKind.NewInvokeSpecial));
  wellFormed(isLegal, `Bad method handle at constant pool index ${index}`);
}

function checkEntry(pool: ConstantPool, index: number, bootstrapCount: number): void {
  const tag = pool.tagOrNone(index);
  switch (tag) {
    case Tag.Utf8:
      return wellFormed(pool.isWellEncoded(index), 'Illegal UTF8 string in constant pool');
    case Tag.Class: {
      const name = pool.className(index);
      const isLegal = name[0] === '[' ? isFieldDescriptor(name) : isClassName(name);
      return wellFormed(isLegal, `Illegal class name "${name}"`);
    }
    case Tag.String:
      return void pool.string(index);
    case Tag.Field:
    case Tag.Method:
    case Tag.InterfaceMethod: {
      const { classIndex, name, descriptor } = pool.member(index);
      pool.className(classIndex);
      checkDescriptor(descriptor, tag === Tag.Field);
      const returnsNothing = tag === Tag.Field || name !== '<init>' || descriptor.endsWith(')V');
      return wellFormed(returnsNothing, 'Method "<init>" has illegal signature');
    }
    case Tag.MethodHandle:
      return checkHandle(pool, index);
    case Tag.MethodType:
      return checkDescriptor(pool.methodType(index), false);
    case Tag.Dynamic:
    case Tag.InvokeDynamic: {
      const { bootstrapIndex, descriptor } = pool.dynamic(index);
      checkDescriptor(descriptor, tag === Tag.Dynamic);
      return wellFormed(bootstrapIndex < bootstrapCount, 'Missing bootstrap method');
    }
  }
}

export function checkPool(file: ClassFile): void {
  const { pool } = file;
  const bootstraps = file.majorVersion >= Version.java7 ? readBootstrapMethods(file) : [];
  for (const { handleIndex, argumentIndexes } of bootstraps) {
    pool.methodHandle(handleIndex);
    const areLoadable = argumentIndexes.every((index) => !UNLOADABLE.includes(pool.tag(index)));
    wellFormed(areLoadable, 'Bad argument of a bootstrap method');
  }
  for (let index = 1; index < pool.size; index++) checkEntry(pool, index, bootstraps.length);
}
