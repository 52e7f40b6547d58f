/** The bytes that objects take on HotSpot with compressed pointers, by which `-Xmx` is meant. */
import type { JavaClass } from '../loading/java-class.js';
import type { HeapObject } from './heap-object.js';
import { elementSize, JavaArray } from './java-array.js';

export const OBJECT_ALIGNMENT = 8;
const HEADER_BYTES = { instance: 12, array: 16 };

function aligned(bytes: number): number {
  return Math.ceil(bytes / OBJECT_ALIGNMENT) * OBJECT_ALIGNMENT;
}

export function instanceSize(cls: JavaClass): number {
  return aligned(
    cls.instanceFields.reduce((sum, { kind }) => sum + elementSize(kind), HEADER_BYTES.instance),
  );
}

export function arraySize(elementBytes: number): number {
  return aligned(HEADER_BYTES.array + elementBytes);
}

export function sizeOnHotSpot(object: HeapObject): number {
  if (!(object instanceof JavaArray)) return instanceSize(object.cls);
  return arraySize(object.length * elementSize(object.cls.elementKind));
}
