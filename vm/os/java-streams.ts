/** What `FileInputStream`, `FileOutputStream` and `RandomAccessFile` have in common. */
import fs from 'node:fs';
import type { HeapObject } from '../heap/heap-object.js';
import type { ByteArray } from '../heap/java-array.js';
import { textOf } from '../heap/strings.js';
import type { Reference } from '../heap/values.js';
import { JavaError, nonNull } from '../java-error.js';
import type { Env, Task } from '../task.js';
import { noteWrite, rangeOf, readRange } from './array-ranges.js';
import { DescriptorTable } from './descriptor-table.js';
import { SystemError } from './errno.js';
import { ioException } from './exceptions.js';
import type { OpenFile } from './open-file.js';

/** The number in a `FileDescriptor` that is not open. */
export const CLOSED = -1;
/** The process's umask takes away from this. */
export const NEW_FILE_MODE = 0o666;
export const PERMISSION_BITS = 0o7777;
const END_OF_STREAM = -1;

/** The file behind a `FileDescriptor`. */
export function fileOfDescriptor({ vm }: Env, descriptor: HeapObject): OpenFile {
  return vm.service(DescriptorTable).get(descriptor.$fd as number);
}

export function fileOfStream(env: Env, stream: HeapObject): OpenFile {
  const descriptor = stream.$fd as HeapObject;
  if (descriptor.$fd === CLOSED) throw ioException('Stream Closed');
  return fileOfDescriptor(env, descriptor);
}

function openUnlessDirectory(table: DescriptorTable, path: string, flags: number): number {
  const descriptor = table.open(path, flags, NEW_FILE_MODE);
  if (!fs.fstatSync(table.get(descriptor).hostDescriptor).isDirectory()) return descriptor;
  table.close(descriptor);
  throw new SystemError('EISDIR');
}

export function openStream({ vm }: Env, stream: HeapObject, name: Reference, flags: number): void {
  const path = textOf(nonNull(name));
  const descriptor = stream.$fd as HeapObject;
  try {
    descriptor.$fd = openUnlessDirectory(vm.service(DescriptorTable), path, flags);
    descriptor.$append = flags & fs.constants.O_APPEND ? 1 : 0;
  } catch (error) {
    throw new JavaError(
      'java/io/FileNotFoundException',
      `${path} (${vm.platform.reasonOf(error)})`,
    );
  }
}

export function* readByte(env: Env, stream: HeapObject): Task<number> {
  const target = Buffer.allocUnsafe(1);
  const count = yield* fileOfStream(env, stream).read(env, target);
  return count === 0 ? END_OF_STREAM : target[0];
}

export function* readBytes(
  env: Env,
  stream: HeapObject,
  array: ByteArray,
  from: number,
  limit: number,
): Task<number> {
  const target = rangeOf(array, from, limit);
  if (limit === 0) return 0;
  const count = yield* fileOfStream(env, stream).read(env, target);
  noteWrite(env, array, from, count);
  return count === 0 ? END_OF_STREAM : count;
}

function* sendAll(env: Env, stream: HeapObject, bytes: Buffer): Task<void> {
  for (let sent = 0; sent < bytes.length;)
    sent += yield* fileOfStream(env, stream).send(env, bytes.subarray(sent));
}

export function* writeByte(env: Env, stream: HeapObject, byte: number): Task<void> {
  yield* sendAll(env, stream, Buffer.from([byte]));
}

export function* writeBytes(
  env: Env,
  stream: HeapObject,
  array: ByteArray,
  from: number,
  count: number,
): Task<void> {
  yield* sendAll(env, stream, readRange(env, array, from, count));
}

export function streamLength(env: Env, stream: HeapObject): bigint {
  return BigInt(fileOfStream(env, stream).size());
}

export function streamPosition(env: Env, stream: HeapObject): bigint {
  return BigInt(fileOfStream(env, stream).position());
}

export function closeDescriptor({ vm }: Env, descriptor: number): void {
  if (descriptor !== CLOSED) vm.service(DescriptorTable).close(descriptor);
}
