/** The room that an object takes on a 64-bit HotSpot with compressed pointers, as it has by default. */
import type { Kind } from '../classfile/descriptors.js';
import type { HeapObject } from './heap-object.js';
import { elementSize, JavaArray } from './java-array.js';

const HEADER_BYTES = { object: 12, array: 16 };
const REFERENCE_BYTES = 4;
const ALIGNMENT = 8;

function bytesOfKind(kind: Kind): number {
  return kind === 'L' ? REFERENCE_BYTES : elementSize(kind);
}

export function sizeOnHotSpot(object: HeapObject): number {
  const { elementKind, instanceFields } = object.cls;
  const bytes =
    object instanceof JavaArray
      ? HEADER_BYTES.array + object.length * bytesOfKind(elementKind)
      : instanceFields.reduce((sum, { kind }) => sum + bytesOfKind(kind), HEADER_BYTES.object);
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}
