import type { Cells, Holder } from '../../instrumentation/events/holder.js';
import type { Place } from '../../instrumentation/events/place.js';
import { type ArrayHolder, initialPages } from '../../instrumentation/shadow/cells.js';
import type { Kind } from '../classfile/descriptors.js';
import type { JavaClass } from '../loading/java-class.js';
import { HeapObject, type ObjectHeader } from './heap-object.js';
import type { Reference } from './values.js';

/** In bytes, as `Unsafe.arrayIndexScale` gives it. A table would be many times slower to look up. */
export function elementSize(kind: Kind): number {
  if (kind === 'L' || kind === 'I' || kind === 'F') return 4;
  if (kind === 'B' || kind === 'Z') return 1;
  if (kind === 'J' || kind === 'D') return 8;
  return kind === 'V' ? 0 : 2;
}

/** A `boolean[]` is an `Int8Array` too, and a `long[]` is an `Int32Array` of twice the length. */
export type PrimitiveData =
  Int8Array | Uint16Array | Int16Array | Int32Array | Float32Array | Float64Array;
export type ArrayData = PrimitiveData | Reference[];

export type ObjectArray = JavaArray<Reference[]>;
export type ByteArray = JavaArray<Int8Array>;
export type IntArray = JavaArray<Int32Array>;

/** All arrays have this one shape, so every array instruction in compiled code is monomorphic. */
export class JavaArray<Data extends ArrayData = ArrayData>
  extends HeapObject
  implements ArrayHolder
{
  override header: ObjectHeader | null = null;
  override owner: Holder | null = null;
  pages: Cells[] | null;
  seenEpoch = 0;
  seenReads = 0;
  seenWrites = 0;
  override mark = 0;

  constructor(
    override readonly cls: JavaClass,
    readonly data: Data,
    readonly length: number,
    override readonly origin: Place,
  ) {
    super();
    this.pages = initialPages(length);
  }

  override fieldAt(): null {
    return null;
  }

  override isArray(): boolean {
    return true;
  }

  override references(): Iterable<HeapObject> {
    return Array.isArray(this.data) ? this.data.filter((element) => element !== null) : [];
  }
}

/** The bytes of a primitive array, shared with it. This moves a short array off V8's heap. */
export function bytesOf(array: JavaArray<PrimitiveData>): Buffer {
  const { buffer, byteOffset, byteLength } = array.data;
  return Buffer.from(buffer, byteOffset, byteLength);
}
