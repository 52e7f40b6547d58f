import type { Place } from '../../../../instrumentation/events/place.js';
import { copyElements } from '../../../heap/array-copy.js';
import type { HeapObject } from '../../../heap/heap-object.js';
import type { JavaArray, ObjectArray } from '../../../heap/java-array.js';
import { textOf } from '../../../heap/strings.js';
import type { Reference } from '../../../heap/values.js';
import { JavaError, nonNull, nullPointer } from '../../../java-error.js';
import type { JavaClass } from '../../../loading/java-class.js';
import type { JavaThread } from '../../../threads/java-thread.js';
import { NANOS_PER_MILLI } from '../../../threads/virtual-clock.js';
import {
  type NativeClass,
  type NativeFunction,
  nothingToDo,
  PureNative,
  WordNative,
} from '../../native.js';

function storeFailure(reason: string): JavaError {
  return new JavaError('java/lang/ArrayStoreException', `arraycopy: ${reason}`);
}

/** As HotSpot's messages name the type of an array's elements. */
function elementName({ cls }: HeapObject): string {
  return cls.elementKind === 'L' ? 'object array' : (cls.component as JavaClass).name;
}

function typeFailure(source: HeapObject, target: HeapObject): JavaError {
  if (!source.isArray())
    return storeFailure(`source type ${source.cls.binaryName()} is not an array`);
  if (!target.isArray())
    return storeFailure(`destination type ${target.cls.binaryName()} is not an array`);
  return storeFailure(
    `type mismatch: can not copy ${elementName(source)}[] into ${elementName(target)}[]`,
  );
}

function rangeFailure(
  source: JavaArray,
  from: number,
  target: JavaArray,
  to: number,
  count: number,
): JavaError {
  const outside = (what: string, index: number, array: JavaArray): string =>
    `${what} index ${index} out of bounds for ${elementName(array)}[${array.length}]`;
  let reason = outside('last destination', to + count, target);
  if (from < 0) reason = outside('source', from, source);
  else if (to < 0) reason = outside('destination', to, target);
  else if (count < 0) reason = `length ${count} is negative`;
  else if (from + count > source.length) reason = outside('last source', from + count, source);
  return new JavaError('java/lang/ArrayIndexOutOfBoundsException', `arraycopy: ${reason}`);
}

/** How many elements can be copied before one that the target cannot hold. */
function storableCount(
  source: ObjectArray,
  from: number,
  target: ObjectArray,
  count: number,
): number {
  const component = target.cls.component as JavaClass;
  for (let index = 0; index < count; index++) {
    if (source.data[from + index]?.cls.isSubtypeOf(component) === false) return index;
  }
  return count;
}

function elementFailure(source: JavaArray, target: JavaArray): JavaError {
  const [from, to] = [source, target].map(({ cls }) => cls.component as JavaClass);
  if (!to.isSubtypeOf(from))
    return storeFailure(
      `type mismatch: can not copy ${from.binaryName()}[] into ${to.binaryName()}[]`,
    );
  return storeFailure(
    `element type mismatch: can not cast one of the elements of ${from.binaryName()}[] ` +
      `to the type of the destination array, ${to.binaryName()}`,
  );
}

function observeCopiedReferences(
  { vm }: JavaThread,
  target: ObjectArray,
  from: number,
  count: number,
): void {
  const { escape } = vm.pipeline;
  for (let index = from; escape !== null && index < from + count; index++)
    escape.stored(target, target.data[index]);
}

function arraycopy(
  thread: JavaThread,
  place: Place,
  source: JavaArray | null,
  from: number,
  target: JavaArray | null,
  to: number,
  count: number,
): void {
  if (source === null || target === null) throw nullPointer();
  const kind = source.cls.elementKind;
  if (kind === 'V' || kind !== target.cls.elementKind) throw typeFailure(source, target);
  if ((from | to | count) < 0 || from + count > source.length || to + count > target.length) {
    throw rangeFailure(source, from, target, to, count);
  }
  const allFit = source.cls.isSubtypeOf(target.cls);
  const copied = allFit
    ? count
    : storableCount(source as ObjectArray, from, target as ObjectArray, count);
  thread.vm.pipeline.readRange(thread, source, from, copied, place);
  thread.vm.pipeline.writeRange(thread, target, to, copied, place);
  copyElements(source, from, target, to, copied);
  if (kind === 'L') observeCopiedReferences(thread, target as ObjectArray, to, copied);
  if (copied < count) throw elementFailure(source, target);
}

function streamSetter(name: string): NativeFunction {
  return ({ vm }, stream: Reference) => {
    const cls = vm.classes.bootClass('java/lang/System');
    cls.requireField(name).value = stream;
    vm.pipeline.escape?.stored(cls.statics, stream);
  };
}

export const system: NativeClass = {
  className: 'java/lang/System',
  methods: {
    registerNatives: nothingToDo,
    arraycopy: new WordNative(arraycopy),
    setIn0: streamSetter('in'),
    setOut0: streamSetter('out'),
    setErr0: streamSetter('err'),
    identityHashCode: new PureNative(({ vm }, _mode, object: Reference) =>
      object === null ? 0 : vm.identityHash(object),
    ),
    nanoTime: ({ vm, thread }) => BigInt(Math.floor(vm.threads.clock.read(thread))),

    currentTimeMillis({ vm, thread }) {
      const { clock } = vm.threads;
      return BigInt(clock.startMillis + Math.floor(clock.read(thread) / NANOS_PER_MILLI));
    },

    mapLibraryName({ vm }, name: Reference) {
      return vm.strings.create(
        `lib${textOf(nonNull(name))}${vm.platform.conventions.librarySuffix}`,
      );
    },
  },
};
