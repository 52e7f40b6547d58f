/** Allocates objects and arrays. V8 collects them. */
import type { Place } from '../../instrumentation/events/place.js';
import type { Kind, PrimitiveKind } from '../classfile/descriptors.js';
import { JavaError } from '../java-error.js';
import type { JavaClass } from '../loading/java-class.js';
import type { Vm } from '../vm.js';
import type { HeapObject } from './heap-object.js';
import {
  type ArrayData,
  type ByteArray,
  elementSize,
  JavaArray,
  type ObjectArray,
  type PrimitiveData,
} from './java-array.js';
import { type Allocator, createAllocator } from './object-layout.js';
import { arraySize, OBJECT_ALIGNMENT } from './object-size.js';
import type { Reference } from './values.js';

/** V8 keeps a typed array up to this size on its heap. A larger one costs 30 times as much. */
const ON_HEAP_BYTES = 64;
/** So mid-sized arrays are views on a slab, small enough that one survivor pins little. */
const SLAB_BYTES = 32 * 1024;
const MAX_BYTES_IN_SLAB = SLAB_BYTES / 8;
const BYTES_PER_STEP_BITS = 5;
/** HotSpot's limit. */
const MAX_LENGTH = 0x7fffffff - 2;
/** V8's limit on an array of pointers. */
const MAX_REFERENCES = 2 ** 27 - 16;
/** Past this, `new Array(length)` makes a dictionary. */
const MAX_PREALLOCATED = 2 ** 25;

interface DataType {
  new (length: number): PrimitiveData;
  new (buffer: ArrayBuffer, offset: number, length: number): PrimitiveData;
}

const DATA_TYPES: Readonly<Record<PrimitiveKind, DataType>> = {
  Z: Int8Array,
  B: Int8Array,
  C: Uint16Array,
  S: Int16Array,
  I: Int32Array,
  J: Int32Array,
  F: Float32Array,
  D: Float64Array,
};

/** Copying a short array is several times cheaper than filling a new one. */
const SHORT_NULLS = Array.from({ length: 33 }, (_, length) =>
  new Array<Reference>(length).fill(null),
);

function nulls(length: number): Reference[] {
  if (length < SHORT_NULLS.length) return SHORT_NULLS[length].slice();
  const data = new Array<Reference>(Math.min(length, MAX_PREALLOCATED)).fill(null);
  while (data.length < length) data.push(null);
  return data;
}

/** A lower bound on the bytes of the innermost arrays. */
function leafBytes(arrayClass: JavaClass, lengths: readonly number[]): number {
  const leaf = lengths.slice(1).reduce((cls) => cls.component as JavaClass, arrayClass);
  return lengths.reduce((product, length) => product * length, elementSize(leaf.elementKind));
}

export class Heap {
  private slab = new ArrayBuffer(SLAB_BYTES);
  private slabUsed = 0;
  /** What has been allocated, but for `compiledUnits`. */
  countedBytes = 0;
  /** Compiled code counts in units of `OBJECT_ALIGNMENT`: an int is several times cheaper to add to. */
  compiledUnits = 0;
  /** In arrays larger than `ON_HEAP_BYTES`. It paces collections. */
  largeBytes = 0;
  /** An array of any class can be this long. */
  private readonly safeLength: number;
  /** The last collection found more than `maxBytes`, and no allocation has failed for it yet. */
  isOverfull = false;
  /** The same, and most of it was not in arrays. So `new` fails too. */
  refusesObjects = false;

  constructor(
    private readonly vm: Vm,
    readonly maxBytes: number,
  ) {
    this.safeLength = Math.min(Math.floor(maxBytes / elementSize('J')), MAX_REFERENCES) | 0;
  }

  /** The size of all that has been allocated: see `object-size.ts`. Each slice's end reads it. */
  get allocatedBytes(): number {
    this.countedBytes += (this.compiledUnits >>> 0) * OBJECT_ALIGNMENT;
    this.compiledUnits = 0;
    return this.countedBytes;
  }

  allocatorOf(cls: JavaClass): Allocator {
    return (cls.allocator ??= createAllocator(cls));
  }

  /** The class should be initialized, and no constructor is run. */
  newObject(cls: JavaClass, origin: Place): HeapObject {
    const allocator = this.allocatorOf(cls);
    this.countedBytes += allocator.bytes;
    return new allocator(origin);
  }

  /** `bytes` is the least that `java` would need, so that nothing fails here that would fit there. */
  noteSurvivors(bytes: number, arrayBytes: number): void {
    this.isOverfull = bytes > this.maxBytes;
    this.refusesObjects = this.isOverfull && bytes - arrayBytes > this.maxBytes / 2;
  }

  /** Before `new`. The JDK's own threads and its housekeeping are spared. */
  requireRoomForObject(place: Place): void {
    if (this.refusesObjects && place.applicationPlace !== null && place.mode.orders) this.refuse();
  }

  private refuse(): never {
    this.isOverfull = this.refusesObjects = false;
    throw new JavaError('java/lang/OutOfMemoryError', 'Java heap space');
  }

  hasRoomFor(arrayClass: JavaClass, lengths: readonly number[]): boolean {
    return !this.isOverfull && leafBytes(arrayClass, lengths) <= this.maxBytes;
  }

  /** Before an instruction allocates. The JDK's own threads are spared. */
  requireRoom(arrayClass: JavaClass, lengths: readonly number[], place: Place): void {
    if (this.hasRoomFor(arrayClass, lengths) || place.applicationPlace === null) return;
    // `newArray` has the right words for these.
    if (lengths.some((length) => length < 0 || length > MAX_LENGTH)) return;
    this.refuse();
  }

  /** The longest array of a class that can be allocated. */
  maxLength(arrayClass: JavaClass): number {
    const fitting = Math.floor(this.maxBytes / elementSize(arrayClass.elementKind));
    return Math.min(fitting, arrayClass.elementKind === 'L' ? MAX_REFERENCES : MAX_LENGTH);
  }

  newArray<Data extends ArrayData>(
    arrayClass: JavaClass,
    length: number,
    origin: Place,
  ): JavaArray<Data> {
    if (length < 0 || length > this.safeLength) this.requireLength(arrayClass, length);
    return new JavaArray(
      arrayClass,
      this.newData(arrayClass.elementKind, length) as Data,
      length,
      origin,
    );
  }

  private requireLength(arrayClass: JavaClass, length: number): void {
    if (length < 0) throw new JavaError('java/lang/NegativeArraySizeException', String(length));
    if (length <= this.maxLength(arrayClass)) return;
    const reason =
      length > MAX_LENGTH ? 'Requested array size exceeds VM limit' : 'Java heap space';
    throw new JavaError('java/lang/OutOfMemoryError', reason);
  }

  newMultiArray(arrayClass: JavaClass, lengths: readonly number[], origin: Place): JavaArray {
    const negative = lengths.find((length) => length < 0);
    const array = this.newArray(arrayClass, negative ?? lengths[0], origin);
    if (lengths.length > 1) {
      const inner = lengths.slice(1);
      for (let index = 0; index < array.length; index++) {
        (array as ObjectArray).data[index] = this.newMultiArray(
          arrayClass.component as JavaClass,
          inner,
          origin,
        );
      }
    }
    return array;
  }

  /** An array of the named JDK class that holds `elements`. */
  arrayOf(componentName: string, elements: readonly Reference[], origin: Place): ObjectArray {
    const arrayClass = this.vm.classes.bootClass(componentName).arrayClass();
    const array = this.newArray<Reference[]>(arrayClass, elements.length, origin);
    elements.forEach((element, index) => (array.data[index] = element));
    return array;
  }

  intArrayOf(values: readonly number[], origin: Place): JavaArray<Int32Array> {
    const arrayClass = this.vm.classes.primitive('I').arrayClass();
    const array = this.newArray<Int32Array>(arrayClass, values.length, origin);
    array.data.set(values);
    return array;
  }

  /** A `byte[]` that holds a copy of `bytes`. */
  byteArrayOf(bytes: ArrayLike<number>, origin: Place): ByteArray {
    const array = this.newArray<Int8Array>(
      this.vm.classes.primitive('B').arrayClass(),
      bytes.length,
      origin,
    );
    array.data.set(bytes);
    return array;
  }

  newData(kind: Kind, length: number): ArrayData {
    const bytes = length * elementSize(kind);
    this.countedBytes += arraySize(bytes);
    if (bytes > ON_HEAP_BYTES) this.countLarge(bytes);
    if (kind === 'L' || kind === 'V') return nulls(length);
    // Strings make these the commonest by far, and V8 inlines only a constructor that it knows.
    if (kind === 'B' && bytes <= ON_HEAP_BYTES) return new Int8Array(length);
    const words = kind === 'J' ? 2 * length : length;
    if (bytes <= ON_HEAP_BYTES || bytes > MAX_BYTES_IN_SLAB) return new DATA_TYPES[kind](words);
    const offset = this.reserve(bytes);
    return new DATA_TYPES[kind](this.slab, offset, words);
  }

  /** Filling a large array takes time, so a loop of them soon ends its slice. */
  private countLarge(bytes: number): void {
    this.largeBytes += bytes;
    if (bytes <= MAX_BYTES_IN_SLAB) return;
    const { current } = this.vm.threads;
    if (current !== null)
      current.steps = Math.max(0, current.steps - (bytes >>> BYTES_PER_STEP_BITS));
  }

  private reserve(bytes: number): number {
    if (this.slabUsed + bytes > SLAB_BYTES) {
      this.slab = new ArrayBuffer(SLAB_BYTES);
      this.slabUsed = 0;
    }
    const offset = this.slabUsed;
    this.slabUsed += (bytes + 7) & ~7;
    return offset;
  }
}
