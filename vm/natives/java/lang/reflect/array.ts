import { CAPITALIZED_NAMES, type Kind, MAX_DIMENSIONS } from '../../../../classfile/descriptors.js';
import { box, type TypedValue, unboxed, widened } from '../../../../heap/boxing.js';
import { classOf } from '../../../../heap/heap-object.js';
import { type IntArray, JavaArray } from '../../../../heap/java-array.js';
import { observeElementRead, observeElementWrite } from '../../../../heap/observed-access.js';
import type { Reference, Value } from '../../../../heap/values.js';
import { illegalArgument, JavaError, nonNull } from '../../../../java-error.js';
import type { JavaClass } from '../../../../loading/java-class.js';
import { Env } from '../../../../task.js';
import { type Native, type NativeClass, WordNative } from '../../../native.js';

function asArray(object: Reference): JavaArray {
  if (!(nonNull(object) instanceof JavaArray)) throw illegalArgument('Argument is not an array');
  return object as JavaArray;
}

function asPrimitiveArray(object: Reference): JavaArray {
  const array = asArray(object);
  if (array.cls.elementKind !== 'L') return array;
  throw illegalArgument('Argument is not an array of primitive type');
}

function checkIndex(array: JavaArray, index: number): void {
  if (index < 0 || index >= array.length)
    throw new JavaError('java/lang/ArrayIndexOutOfBoundsException');
}

function orMismatch(typed: TypedValue | undefined): TypedValue {
  if (typed === undefined) throw illegalArgument('argument type mismatch');
  return typed;
}

function load({ thread, place }: Env, array: JavaArray, index: number): TypedValue {
  checkIndex(array, index);
  observeElementRead(thread, place, array, index);
  const kind = array.cls.elementKind;
  if (kind !== 'J') return { kind, value: array.data[index], high: 0 };
  return { kind, value: array.data[2 * index], high: array.data[2 * index + 1] as number };
}

function store(
  { thread, place }: Env,
  array: JavaArray,
  index: number,
  typed: TypedValue | undefined,
): void {
  checkIndex(array, index);
  const { kind, value, high } = orMismatch(widened(typed, array.cls.elementKind));
  observeElementWrite(thread, place, array, index);
  if (kind === 'L') thread.vm.pipeline.escape?.stored(array, value as Reference);
  const data = array.data as Value[];
  if (kind === 'J') [data[2 * index], data[2 * index + 1]] = [value, high];
  else data[index] = value;
}

function typedAccessors(kind: Kind, name: string): [string, Native][] {
  const getter = new WordNative((thread, place, object: Reference, index: number) => {
    const { value, high } = orMismatch(
      widened(load(new Env(thread, place), asPrimitiveArray(object), index), kind),
    );
    thread.high = high;
    return value;
  });
  const setter = new WordNative(
    (thread, place, object: Reference, index: number, value: number, high: number = 0) => {
      store(new Env(thread, place), asPrimitiveArray(object), index, { kind, value, high });
    },
  );
  return [
    [`get${name}`, getter],
    [`set${name}`, setter],
  ];
}

function arrayClassOf(mirror: Reference, dimensions: number): JavaClass {
  let cls = classOf(nonNull(mirror));
  if (cls.descriptor === 'V' || cls.descriptor.lastIndexOf('[') + 1 + dimensions > MAX_DIMENSIONS)
    throw illegalArgument();
  for (let count = 0; count < dimensions; count++) cls = cls.arrayClass();
  return cls;
}

export const array: NativeClass = {
  className: 'java/lang/reflect/Array',
  methods: {
    ...Object.fromEntries(CAPITALIZED_NAMES.flatMap(([kind, name]) => typedAccessors(kind, name))),
    getLength: (_, object: Reference) => asArray(object).length,
    newArray: ({ vm, place }, component: Reference, length: number) =>
      vm.heap.newArray(arrayClassOf(component, 1), length, place),

    multiNewArray({ vm, place }, component: Reference, lengths: IntArray | null) {
      const { data, length } = nonNull(lengths);
      if (length === 0) throw illegalArgument('Wrong number of dimensions');
      return vm.heap.newMultiArray(arrayClassOf(component, length), [...data], place);
    },

    *get(env, object: Reference, index: number) {
      return yield* box(env, load(env, asArray(object), index));
    },

    set(env, object: Reference, index: number, value: Reference) {
      const target = asArray(object);
      if (target.cls.elementKind !== 'L') return store(env, target, index, unboxed(value));
      if (value?.cls.isSubtypeOf(target.cls.component as JavaClass) === false)
        throw illegalArgument('array element type mismatch');
      store(env, target, index, { kind: 'L', value, high: 0 });
    },
  },
};
