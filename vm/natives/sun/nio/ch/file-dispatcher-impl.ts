/** The system calls of `FileChannel`. */
import type { HeapObject } from '../../../../heap/heap-object.js';
import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { DiskFile } from '../../../../os/disk-file.js';
import { throwingIoException } from '../../../../os/exceptions.js';
import { CLOSED, fileOfDescriptor } from '../../../../os/java-streams.js';
import type { Env } from '../../../../task.js';
import { type NativeClass, nothingToDo } from '../../../native.js';
import { MAPPING_AND_TRANSFER } from './file-channel-impl.js';

const END_OF_FILE = -1;
const SUCCESS = 0;
const MAX_INT = 0x7fffffff;
/** A `struct iovec` is an address and a length. */
const POINTER_BYTES = 8;
const VECTOR_BYTES = 2 * POINTER_BYTES;

function countOrEnd(count: number): number {
  return count === 0 ? END_OF_FILE : count;
}

function vectorsAt({ vm: { memory } }: Env, address: bigint, count: number): Buffer[] {
  const table = memory.bytes(address, count * VECTOR_BYTES);
  return Array.from({ length: count }, (_, index) => {
    const length = table.readBigInt64LE(index * VECTOR_BYTES + POINTER_BYTES);
    return memory.bytes(table.readBigInt64LE(index * VECTOR_BYTES), Number(length));
  });
}

function close({ vm }: Env, descriptor: number): void {
  if (descriptor !== CLOSED) vm.service(DescriptorTable).close(descriptor);
}

export const fileDispatcherImpl: NativeClass = {
  className: 'sun/nio/ch/FileDispatcherImpl',
  methods: throwingIoException({
    ...MAPPING_AND_TRANSFER,
    init: nothingToDo,
    init0: nothingToDo,
    isOther0: (env, descriptor: HeapObject) =>
      !(fileOfDescriptor(env, descriptor) instanceof DiskFile),
    available0: (env, descriptor: HeapObject) =>
      Math.min(MAX_INT, fileOfDescriptor(env, descriptor).available()) | 0,
    size0: (env, descriptor: HeapObject) => BigInt(fileOfDescriptor(env, descriptor).size()),
    close0: (env, descriptor: HeapObject) => close(env, descriptor.$fd as number),
    closeIntFD: close,
    canTransferToFromOverlappedMap0: () => true,

    *read0(env, descriptor: HeapObject, address: bigint, limit: number) {
      return countOrEnd(
        yield* fileOfDescriptor(env, descriptor).read(env, env.vm.memory.bytes(address, limit)),
      );
    },

    pread0(env, descriptor: HeapObject, address: bigint, limit: number, position: bigint) {
      const target = env.vm.memory.bytes(address, limit);
      return countOrEnd(fileOfDescriptor(env, descriptor).readAt(target, Number(position)));
    },

    *readv0(env, descriptor: HeapObject, address: bigint, count: number) {
      const targets = vectorsAt(env, address, count);
      const whole = Buffer.allocUnsafe(targets.reduce((sum, target) => sum + target.length, 0));
      const total = yield* fileOfDescriptor(env, descriptor).read(env, whole);
      let copied = 0;
      for (const target of targets) copied += whole.copy(target, 0, copied, total);
      return BigInt(countOrEnd(total));
    },

    write0(env, descriptor: HeapObject, address: bigint, count: number) {
      fileOfDescriptor(env, descriptor).write(env.vm.memory.bytes(address, count));
      return count;
    },

    pwrite0(env, descriptor: HeapObject, address: bigint, count: number, position: bigint) {
      fileOfDescriptor(env, descriptor).writeAt(
        env.vm.memory.bytes(address, count),
        Number(position),
      );
      return count;
    },

    writev0(env, descriptor: HeapObject, address: bigint, count: number) {
      const whole = Buffer.concat(vectorsAt(env, address, count));
      fileOfDescriptor(env, descriptor).write(whole);
      return BigInt(whole.length);
    },

    /** A negative position only asks for the current one. */
    seek0(env, descriptor: HeapObject, position: bigint) {
      const file = fileOfDescriptor(env, descriptor);
      if (position >= 0n) file.seek(Number(position));
      return BigInt(file.position());
    },

    truncate0(env, descriptor: HeapObject, size: bigint) {
      fileOfDescriptor(env, descriptor).truncate(Number(size));
      return SUCCESS;
    },

    force0(env, descriptor: HeapObject) {
      fileOfDescriptor(env, descriptor).sync();
      return SUCCESS;
    },

    /**
     * The JDK itself keeps the locks of one JVM apart. Node has no `fcntl`, so a lock neither waits
     * for another process nor keeps one out.
     */
    lock0: () => SUCCESS,
    release0: nothingToDo,
  }),
};

/** JDK 21 spread the same natives over three classes. */
export const unixDispatchers: readonly NativeClass[] = [
  { ...fileDispatcherImpl, className: 'sun/nio/ch/UnixFileDispatcherImpl' },
  { ...fileDispatcherImpl, className: 'sun/nio/ch/UnixDispatcher' },
];
