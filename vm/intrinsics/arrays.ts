/**
 * Copying between arrays. Those of strings are trusted code, and the application's arrays are checked
 * on their way there, as whole ranges: see `natives/array-entries.ts`.
 */
import type { Mode } from '../../instrumentation/events/mode.js';
import { copyElements } from '../heap/array-copy.js';
import type { HeapObject } from '../heap/heap-object.js';
import { type ByteArray, JavaArray } from '../heap/java-array.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { IntrinsicTable } from './table.js';

type CharArray = JavaArray<Uint16Array>;

function holds<T extends JavaArray>(array: T | null, from: number, count: number): array is T {
  return array !== null && (from | count) >= 0 && from + count <= array.length;
}

function needsNoCheck(thread: JavaThread, mode: Mode, array: JavaArray): boolean {
  if (!mode.checks) return array.header === null;
  return thread.vm.pipeline.elements.isExempt(thread, array);
}

function arraycopy(
  thread: JavaThread,
  mode: Mode,
  source: HeapObject | null,
  from: number,
  target: HeapObject | null,
  to: number,
  count: number,
): null | undefined {
  if (!(source instanceof JavaArray && target instanceof JavaArray)) return undefined;
  if (source.cls !== target.cls || thread.vm.pipeline.escape !== null) return undefined;
  if (!holds(source, from, count) || !holds(target, to, count)) return undefined;
  if (!needsNoCheck(thread, mode, source) || !needsNoCheck(thread, mode, target)) return undefined;
  copyElements(source, from, target, to, count);
  return null;
}

function inflate(
  source: ByteArray | null,
  from: number,
  target: CharArray | null,
  to: number,
  count: number,
): null | undefined {
  if (!holds(source, from, count) || !holds(target, to, count)) return undefined;
  const { data: bytes } = source;
  const { data: chars } = target;
  for (let index = 0; index < count; index++) chars[to + index] = bytes[from + index] & 0xff;
  return null;
}

/** What it returns for a character that does not fit depends on the JDK. */
function compress(
  source: CharArray | null,
  from: number,
  target: ByteArray | null,
  to: number,
  count: number,
): number | undefined {
  if (!holds(source, from, count) || !holds(target, to, count)) return undefined;
  const { data: chars } = source;
  const { data: bytes } = target;
  for (let index = 0; index < count; index++) if (chars[from + index] > 0xff) return undefined;
  for (let index = 0; index < count; index++) bytes[to + index] = chars[from + index];
  return count;
}

function isAscii(array: ByteArray | null, from: number, count: number): boolean {
  if (!holds(array, from, count)) return false;
  const { data } = array;
  for (let at = from; at < from + count; at++) if (data[at] < 0) return false;
  return true;
}

export const ARRAY_INTRINSICS: IntrinsicTable = {
  'java/lang/System': () => ({ 'arraycopy(Ljava/lang/Object;ILjava/lang/Object;II)V': arraycopy }),
  'java/lang/StringLatin1': () => ({
    'inflate([BI[CII)V': (_t, _m, source, from, target, to, count) =>
      inflate(source, from, target, to, count),
  }),
  'java/lang/StringUTF16': () => ({
    'compress([CI[BII)I': (_t, _m, source, from, target, to, count) =>
      compress(source, from, target, to, count),
  }),
  'java/lang/StringCoding': () => ({
    'hasNegatives([BII)Z': (_t, _m, array, from, count) =>
      isAscii(array, from, count) ? 0 : undefined,
    'countPositives([BII)I': (_t, _m, array, from, count) =>
      isAscii(array, from, count) ? count : undefined,
  }),
};
