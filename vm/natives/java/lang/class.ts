import { readIndexes } from '../../../classfile/attributes.js';
import { PRIMITIVE_NAMES, type PrimitiveKind, slashed } from '../../../classfile/descriptors.js';
import { classOf, type HeapObject } from '../../../heap/heap-object.js';
import { textOf } from '../../../heap/strings.js';
import type { Reference } from '../../../heap/values.js';
import { JavaError, nonNull } from '../../../java-error.js';
import { nestHostOf } from '../../../linking/access-control.js';
import { resolveClass } from '../../../linking/resolution.js';
import { assertionsEnabled } from '../../../loading/assertions.js';
import type { JavaClass } from '../../../loading/java-class.js';
import {
  innerClassesOf,
  modifiersOf,
  ownInnerClassEntry,
} from '../../../reflection/inner-classes.js';
import {
  attributeBytes,
  isRecord,
  isVisible,
  mirrorArray,
  reflectField,
  reflectMethod,
  reflectRecordComponents,
  resolveClasses,
} from '../../../reflection/reflected-members.js';
import { type Env, isException, type Task } from '../../../task.js';
import type { JavaThread } from '../../../threads/java-thread.js';
import { verify } from '../../../verifier/verifier.js';
import { type NativeClass, nothingToDo, PureNative } from '../../native.js';

function* declaredMethods(
  env: Env,
  cls: JavaClass,
  publicOnly: boolean,
  simpleName: string,
): Task<HeapObject> {
  yield* verify(env, cls);
  const reflected = [];
  for (const method of cls.methods) {
    // A lambda's factory is the VM's own: `java` calls the constructor through a method handle.
    if (cls.isSpun && method.isStatic) continue;
    const matches =
      simpleName === 'Constructor' ? method.name === '<init>' : !method.name.startsWith('<');
    if (matches && isVisible(method, publicOnly)) reflected.push(yield* reflectMethod(env, method));
  }
  return env.vm.heap.arrayOf(`java/lang/reflect/${simpleName}`, reflected, env.place);
}

/** The classes that an attribute lists, less those that cannot be loaded. */
function* loadableClasses(
  env: Env,
  cls: JavaClass,
  attribute: string,
): Task<JavaClass[] | undefined> {
  const indexes = cls.file === null ? undefined : readIndexes(cls.file.attributes, attribute);
  if (indexes === undefined) return undefined;
  const classes = [];
  for (const index of indexes) {
    try {
      classes.push(yield* resolveClass(env, cls.version, index));
    } catch (error) {
      if (!isException(env.vm, error, 'java/lang/LinkageError')) throw error;
    }
  }
  return classes;
}

/** In reports and traces a lambda's class has its number on every JDK. */
function nameInJava(cls: JavaClass): string {
  const name = cls.binaryName();
  return cls.isSpun && !cls.vm.jdk.numbersLambdas
    ? name.replace(/(?<=\$\$Lambda)\$\d+(?=\/)/, '')
    : name;
}

/** The cached constants of an enum reach a thread as if it had used the class itself. */
function useClass(thread: JavaThread, mirror: HeapObject): void {
  thread.vm.initializer.admits(thread, classOf(mirror));
}

function classTest(test: (cls: JavaClass) => boolean): PureNative {
  return new PureNative((_thread, _mode, self: HeapObject) => (test(classOf(self)) ? 1 : 0));
}

export const javaClass: NativeClass = {
  className: 'java/lang/Class',
  methods: {
    registerNatives: nothingToDo,

    *forName0(env, javaName: Reference, initialize: boolean, loader: Reference) {
      const { classes, initializer } = env.vm;
      const name = textOf(nonNull(javaName));
      if (name.includes('/')) throw new JavaError('java/lang/ClassNotFoundException', name);
      const cls = yield* classes.find(env, classes.loaderOf(loader), slashed(name));
      if (initialize) yield* initializer.initialize(env, cls);
      return cls.mirror;
    },

    getPrimitiveClass({ vm }, name: HeapObject) {
      const kinds = Object.keys(PRIMITIVE_NAMES) as PrimitiveKind[];
      return vm.classes.primitive(
        kinds.find((kind) => PRIMITIVE_NAMES[kind] === textOf(name)) as PrimitiveKind,
      ).mirror;
    },

    isInstance: new PureNative((_thread, _mode, self: HeapObject, object: Reference) => {
      return object !== null && object.cls.isSubtypeOf(classOf(self)) ? 1 : 0;
    }),
    isAssignableFrom: (_, self: HeapObject, other: Reference) =>
      classOf(nonNull(other)).isSubtypeOf(classOf(self)),
    isInterface: classTest((cls) => cls.isInterface),
    isArray: classTest((cls) => cls.component !== null),
    isPrimitive: classTest((cls) => cls.isPrimitive),
    isHidden: classTest((cls) => cls.hidden),
    isRecord0: (_, self: HeapObject) => isRecord(classOf(self)),
    initClassName: ({ vm }, self: HeapObject) =>
      (self.$name = vm.strings.intern(nameInJava(classOf(self)))),
    getModifiers: (_, self: HeapObject) => modifiersOf(classOf(self)),
    getClassAccessFlagsRaw0: (_, self: HeapObject) => classOf(self).flags,
    getClassFileVersion0({ vm }, self: HeapObject) {
      const { file } = classOf(self);
      return file === null ? vm.jdk.classVersion : (file.minorVersion << 16) | file.majorVersion;
    },
    getInterfaces0: (env, self: HeapObject) => mirrorArray(env, classOf(self).interfaces),
    getProtectionDomain0: (_, self: HeapObject) => classOf(self).elementClass().protectionDomain,
    getSigners: (_, self: HeapObject) => classOf(self).signers,
    setSigners: (_, self: HeapObject, signers: Reference) => void (classOf(self).signers = signers),
    desiredAssertionStatus0: ({ vm }, mirror: HeapObject) =>
      assertionsEnabled(vm.options.assertionSwitches, classOf(mirror)),

    getSuperclass: new PureNative((_thread, _mode, self: HeapObject) => {
      const { isInterface, superclass } = classOf(self);
      return isInterface || superclass === null ? null : superclass.mirror;
    }),

    getGenericSignature0: ({ vm }, self: HeapObject) =>
      vm.strings.createOrNull(classOf(self).file?.attributes.text('Signature')),
    getRawAnnotations: (env, self: HeapObject) =>
      attributeBytes(env, classOf(self).file?.attributes, 'RuntimeVisibleAnnotations'),
    getRawTypeAnnotations: (env, self: HeapObject) =>
      attributeBytes(env, classOf(self).file?.attributes, 'RuntimeVisibleTypeAnnotations'),

    *getConstantPool(env, self: HeapObject) {
      if (classOf(self).file === null) return null;
      const cls = env.vm.classes.bootClass('jdk/internal/reflect/ConstantPool');
      yield* env.vm.initializer.initialize(env, cls);
      const pool = env.vm.heap.newObject(cls, env.place);
      pool.$constantPoolOop = self;
      return pool;
    },

    *getDeclaredFields0(env, self: HeapObject, publicOnly: boolean) {
      yield* verify(env, classOf(self));
      const fields = [];
      for (const field of classOf(self).declaredFields) {
        if (isVisible(field, publicOnly)) fields.push(yield* reflectField(env, field));
      }
      return env.vm.heap.arrayOf('java/lang/reflect/Field', fields, env.place);
    },

    *getDeclaredMethods0(env, self: HeapObject, publicOnly: boolean) {
      return yield* declaredMethods(env, classOf(self), publicOnly, 'Method');
    },

    *getDeclaredConstructors0(env, self: HeapObject, publicOnly: boolean) {
      return yield* declaredMethods(env, classOf(self), publicOnly, 'Constructor');
    },

    *getRecordComponents0(env, self: HeapObject) {
      const components = yield* reflectRecordComponents(env, classOf(self));
      return components === undefined
        ? null
        : env.vm.heap.arrayOf('java/lang/reflect/RecordComponent', components, env.place);
    },

    *getDeclaredClasses0(env, self: HeapObject) {
      const cls = classOf(self);
      const members = innerClassesOf(cls).filter(
        ({ outerIndex }) => outerIndex !== 0 && cls.pool.className(outerIndex) === cls.name,
      );
      const indexes = members.map(({ innerIndex }) => innerIndex);
      return mirrorArray(env, yield* resolveClasses(env, cls.version, indexes));
    },

    *getDeclaringClass0(env, self: HeapObject) {
      const cls = classOf(self);
      const index = ownInnerClassEntry(cls)?.outerIndex;
      return index
        ? (yield* env.vm.classes.load(env, cls.loader, cls.pool.className(index))).mirror
        : null;
    },

    getSimpleBinaryName0({ vm }, self: HeapObject) {
      const index = ownInnerClassEntry(classOf(self))?.nameIndex;
      return index ? vm.strings.intern(classOf(self).pool.utf8(index)) : null;
    },

    *getEnclosingMethod0(env, self: HeapObject) {
      const { vm } = env;
      const cls = classOf(self);
      const reader = cls.file?.attributes.attribute('EnclosingMethod');
      if (reader === undefined) return null;
      const enclosing = yield* vm.classes.load(env, cls.loader, cls.pool.className(reader.u2()));
      const methodIndex = reader.u2();
      const method = methodIndex === 0 ? undefined : cls.pool.nameAndType(methodIndex);
      const names = [method?.name, method?.descriptor].map((text) => vm.strings.createOrNull(text));
      return vm.heap.arrayOf('java/lang/Object', [enclosing.mirror, ...names], env.place);
    },

    *getNestHost0(env, self: HeapObject) {
      return (yield* nestHostOf(env, classOf(self))).mirror;
    },

    *getNestMembers0(env, self: HeapObject) {
      const host = yield* nestHostOf(env, classOf(self));
      const members = [host];
      for (const member of (yield* loadableClasses(env, host, 'NestMembers')) ?? []) {
        if ((yield* nestHostOf(env, member)) === host) members.push(member);
      }
      return mirrorArray(env, members);
    },

    *getPermittedSubclasses0(env, self: HeapObject) {
      const permitted = yield* loadableClasses(env, classOf(self), 'PermittedSubclasses');
      return permitted === undefined ? null : mirrorArray(env, permitted);
    },
  },

  observers: {
    /** The enum's own `values` makes the array, which then becomes one of the JDK's caches. */
    getEnumConstantsShared(thread, self: HeapObject, constants) {
      if (constants !== null) (constants as HeapObject).owner = self;
      useClass(thread, self);
    },
    enumConstantDirectory: useClass,
  },
};
