/** Natives' access to parts of a `byte[]`, which the detector is told of like any other. */
import { type ByteArray, bytesOf } from '../heap/java-array.js';
import { JavaError, nonNull } from '../java-error.js';
import type { Env } from '../task.js';

/** The bytes, shared with the array. The caller reports what it reads or writes of them. */
export function rangeOf(array: ByteArray | null, from: number, count: number): Buffer {
  const checked = nonNull(array);
  if (from < 0 || count < 0 || count > checked.length - from) {
    throw new JavaError('java/lang/IndexOutOfBoundsException');
  }
  return bytesOf(checked).subarray(from, from + count);
}

export function noteRead(
  { vm, thread, place }: Env,
  array: ByteArray,
  from: number,
  count: number,
): void {
  vm.pipeline.readRange(thread, array, from, count, place);
}

export function noteWrite(
  { vm, thread, place }: Env,
  array: ByteArray,
  from: number,
  count: number,
): void {
  vm.pipeline.writeRange(thread, array, from, count, place);
}

/** The bytes, all of which count as read. */
export function readRange(env: Env, array: ByteArray, from: number, count: number): Buffer {
  const bytes = rangeOf(array, from, count);
  noteRead(env, array, from, count);
  return bytes;
}
