/** Reading and writing native memory, alike for files, pipes and sockets. */
import type { HeapObject } from '../../../../heap/heap-object.js';
import { readOffHeap, wroteOffHeap } from '../../../../heap/off-heap-checks.js';
import { JavaError } from '../../../../java-error.js';
import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { codeOf } from '../../../../os/errno.js';
import { throwingIoException, throwingSocketException } from '../../../../os/exceptions.js';
import { countOrStatus, IoStatus } from '../../../../os/io-status.js';
import { fileOfDescriptor } from '../../../../os/java-streams.js';
import type { Env, Task } from '../../../../task.js';
import type { NativeClass, NativeFunction } from '../../../native.js';

/** A `struct iovec` is an address and a length. */
const POINTER_BYTES = 8;
const VECTOR_BYTES = 2 * POINTER_BYTES;

export function countOrEnd(count: number): number {
  return count === 0 ? IoStatus.EndOfFile : count;
}

export function duplicateOnto(env: Env, source: HeapObject, target: HeapObject): void {
  env.vm.service(DescriptorTable).replace(target.$fd as number, fileOfDescriptor(env, source));
}

interface Vector {
  readonly address: bigint;
  readonly length: number;
}

function vectorsAt({ vm: { memory } }: Env, address: bigint, count: number): Vector[] {
  const table = memory.bytes(address, count * VECTOR_BYTES);
  return Array.from({ length: count }, (_, index) => ({
    address: table.readBigInt64LE(index * VECTOR_BYTES),
    length: Number(table.readBigInt64LE(index * VECTOR_BYTES + POINTER_BYTES)),
  }));
}

function scatter(env: Env, bytes: Buffer, targets: readonly Vector[]): void {
  let copied = 0;
  for (const { address, length } of targets)
    copied += wroteOffHeap(
      env,
      address,
      bytes.copy(env.vm.memory.bytes(address, length), 0, copied),
    );
}

function* read(env: Env, descriptor: HeapObject, target: Buffer): Task<number> {
  try {
    return countOrEnd(yield* countOrStatus(fileOfDescriptor(env, descriptor).read(env, target)));
  } catch (error) {
    if (codeOf(error) !== 'ECONNRESET') throw error;
    throw new JavaError('sun/net/ConnectionResetException', 'Connection reset');
  }
}

function write(env: Env, descriptor: HeapObject, bytes: Buffer): Task<number> {
  return countOrStatus(fileOfDescriptor(env, descriptor).send(env, bytes));
}

export const READS_AND_WRITES: Readonly<Record<string, NativeFunction>> = {
  *read0(env, descriptor: HeapObject, address: bigint, limit: number) {
    const count = yield* read(env, descriptor, env.vm.memory.bytes(address, limit));
    return wroteOffHeap(env, address, count);
  },

  *readv0(env, descriptor: HeapObject, address: bigint, count: number) {
    const targets = vectorsAt(env, address, count);
    const whole = Buffer.allocUnsafe(targets.reduce((sum, target) => sum + target.length, 0));
    const total = yield* read(env, descriptor, whole);
    if (total > 0) scatter(env, whole.subarray(0, total), targets);
    return BigInt(total);
  },

  *write0(env, descriptor: HeapObject, address: bigint, count: number) {
    return yield* write(env, descriptor, readOffHeap(env, address, count));
  },

  *writev0(env, descriptor: HeapObject, address: bigint, count: number) {
    const sources = vectorsAt(env, address, count).map((each) =>
      readOffHeap(env, each.address, each.length),
    );
    return BigInt(yield* write(env, descriptor, Buffer.concat(sources)));
  },
};

export const socketDispatcher: NativeClass = {
  className: 'sun/nio/ch/SocketDispatcher',
  methods: throwingIoException(READS_AND_WRITES),
};

export const datagramDispatcher: NativeClass = {
  className: 'sun/nio/ch/DatagramDispatcher',
  methods: throwingSocketException({ ...READS_AND_WRITES, dup0: duplicateOnto }),
};
