import { transform } from '../../../agents/transformers.js';
import { parseClassFile } from '../../../classfile/class-file.js';
import { slashed } from '../../../classfile/descriptors.js';
import { classOf, type HeapObject } from '../../../heap/heap-object.js';
import type { ByteArray } from '../../../heap/java-array.js';
import { readOffHeap } from '../../../heap/off-heap-checks.js';
import { textOf } from '../../../heap/strings.js';
import { getLong, type Reference } from '../../../heap/values.js';
import { JavaError, nonNull } from '../../../java-error.js';
import { nestHostOf } from '../../../linking/access-control.js';
import { assertionDirectives } from '../../../loading/assertions.js';
import type { JavaClass } from '../../../loading/java-class.js';
import { construct, type Env, type Task } from '../../../task.js';
import { type NativeClass, nothingToDo } from '../../native.js';

/** The flags of `defineClass0`. */
const NESTMATE = 1;
const HIDDEN = 2;

function internalName(name: HeapObject): string {
  return slashed(textOf(name));
}

export function copyOfRange(array: ByteArray | null, offset: number, length: number): Buffer {
  if (offset < 0 || length < 0 || offset + length > nonNull(array).length) {
    throw new JavaError('java/lang/ArrayIndexOutOfBoundsException');
  }
  return Buffer.from(nonNull(array).data.subarray(offset, offset + length));
}

export interface Definition {
  readonly loader: Reference;
  readonly name: Reference;
  readonly bytes: Buffer;
  readonly domain: Reference;
  readonly hidden?: boolean;
}

export function* defineClass(env: Env, { hidden = false, ...given }: Definition): Task<JavaClass> {
  const { classes } = env.vm;
  const loader = classes.loaderOf(given.loader);
  const name = given.name === null ? null : internalName(given.name);
  const { bytes, base } = hidden
    ? { bytes: given.bytes, base: given.bytes }
    : yield* transform(env, { loader, name, domain: given.domain }, given.bytes);
  const file = parseClassFile(bytes);
  const wanted = name ?? file.name;
  if (wanted !== file.name && !hidden) {
    throw new JavaError('java/lang/NoClassDefFoundError', `${file.name} (wrong name: ${wanted})`);
  }
  const cls = yield* classes.define(env, loader, file, hidden, wanted);
  cls.protectionDomain = given.domain;
  cls.version.base = base;
  return cls;
}

function booleanArray({ vm, place }: Env, values: Iterable<boolean>): HeapObject {
  const list = [...values].map(Number);
  const array = vm.heap.newArray<Int8Array>(
    vm.classes.primitive('Z').arrayClass(),
    list.length,
    place,
  );
  array.data.set(list);
  return array;
}

export const classLoader: NativeClass = {
  className: 'java/lang/ClassLoader',
  methods: {
    registerNatives: nothingToDo,

    *defineClass0(
      env,
      loader: Reference,
      lookup: HeapObject,
      name: Reference,
      array: ByteArray,
      offset: number,
      length: number,
      domain: Reference,
      initialize: boolean,
      flags: number,
      classData: Reference,
    ) {
      const bytes = copyOfRange(array, offset, length);
      const cls = yield* defineClass(env, {
        loader,
        name,
        bytes,
        domain,
        hidden: (flags & HIDDEN) !== 0,
      });
      if (flags & NESTMATE) cls.nestHost = yield* nestHostOf(env, classOf(lookup));
      cls.mirror.$classData = classData;
      if (initialize) yield* env.vm.initializer.initialize(env, cls);
      return cls.mirror;
    },

    *defineClass1(
      env,
      loader: Reference,
      name: Reference,
      array: ByteArray,
      offset: number,
      length: number,
      domain: Reference,
    ) {
      return (yield* defineClass(env, {
        loader,
        name,
        bytes: copyOfRange(array, offset, length),
        domain,
      })).mirror;
    },

    *defineClass2(
      env,
      loader: Reference,
      name: Reference,
      buffer: HeapObject,
      offset: number,
      length: number,
      domain: Reference,
    ) {
      const bytes = Buffer.from(
        readOffHeap(env, getLong(buffer, '$address') + BigInt(offset), length),
      );
      return (yield* defineClass(env, { loader, name, bytes, domain })).mirror;
    },

    *findBootstrapClass(env, name: Reference) {
      if (name === null) return null;
      return (yield* env.vm.classes.findInBootLoader(env, internalName(name)))?.mirror ?? null;
    },

    findLoadedClass0({ vm }, self: HeapObject, name: Reference) {
      return name === null
        ? null
        : (vm.classes.loaderOf(self).classes.get(internalName(name))?.mirror ?? null);
    },

    *retrieveDirectives(env) {
      const { classes, packages, application } = assertionDirectives(
        env.vm.options.assertionSwitches,
      );
      const directives = yield* construct(env, 'java/lang/AssertionStatusDirectives', '()V');
      directives.$classes = env.vm.strings.createArray([...classes.keys()]);
      directives.$classEnabled = booleanArray(env, classes.values());
      directives.$packages = env.vm.strings.createArray([...packages.keys()]);
      directives.$packageEnabled = booleanArray(env, packages.values());
      directives.$deflt = Number(application);
      return directives;
    },
  },
};
