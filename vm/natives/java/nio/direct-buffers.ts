/** Ties memory outside the heap to the buffer or segment that it was made for, which reports then name. */
import type { HeapObject } from '../../../heap/heap-object.js';
import { OffHeapChecks } from '../../../heap/off-heap-checks.js';
import { getLong, highWord } from '../../../heap/values.js';
import type { NativeClass, Observer } from '../../native.js';

function wrapper(className: string, addressField: `$${string}`): NativeClass {
  const constructed: Observer = ({ vm }, self: HeapObject, _, place) =>
    vm.service(OffHeapChecks).wrapped(self, highWord(getLong(self, addressField)), place);
  return { className, observers: { '<init>': constructed } };
}

export const offHeapWrappers: readonly NativeClass[] = [
  wrapper('java/nio/DirectByteBuffer', '$address'),
  wrapper('jdk/internal/foreign/NativeMemorySegmentImpl', '$min'),
];
