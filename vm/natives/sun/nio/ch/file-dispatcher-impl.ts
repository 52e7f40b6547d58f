/** The system calls of `FileChannel`. */
import fs from 'node:fs';
import type { HeapObject } from '../../../../heap/heap-object.js';
import { readOffHeap, wroteOffHeap } from '../../../../heap/off-heap-checks.js';
import { MAX_INT } from '../../../../heap/values.js';
import { Channel } from '../../../../os/channels/channel.js';
import { channelOf } from '../../../../os/channels/java-channels.js';
import { DiskFile } from '../../../../os/disk-file.js';
import { throwingIoException } from '../../../../os/exceptions.js';
import { closeDescriptor, fileOfDescriptor } from '../../../../os/java-streams.js';
import { type NativeClass, nothingToDo } from '../../../native.js';
import { countOrEnd, duplicateOnto, READS_AND_WRITES } from './dispatchers.js';
import { MAPPING_AND_TRANSFER } from './file-channel-impl.js';

const SUCCESS = 0;

export const fileDispatcherImpl: NativeClass = {
  className: 'sun/nio/ch/FileDispatcherImpl',
  methods: throwingIoException({
    ...MAPPING_AND_TRANSFER,
    ...READS_AND_WRITES,
    init: nothingToDo,
    init0: nothingToDo,
    isOther0: (env, descriptor: HeapObject) =>
      !(fileOfDescriptor(env, descriptor) instanceof DiskFile),
    available0: (env, descriptor: HeapObject) =>
      Math.min(MAX_INT, fileOfDescriptor(env, descriptor).available()) | 0,
    size0: (env, descriptor: HeapObject) => BigInt(fileOfDescriptor(env, descriptor).size()),
    close0: (env, descriptor: HeapObject) => closeDescriptor(env, descriptor.$fd as number),
    closeIntFD: closeDescriptor,
    /** Wakes the threads that wait on it, and keeps its number taken until they have left. */
    preClose0: (env, descriptor: HeapObject) => channelOf(env, descriptor, Channel).close(),
    dup0: duplicateOnto,
    canTransferToFromOverlappedMap0: () => true,

    /** Direct I/O goes through the host's cache all the same. Returns the size that it is aligned to. */
    setDirect0: (env, descriptor: HeapObject) =>
      fs.fstatSync(fileOfDescriptor(env, descriptor).hostDescriptor).blksize | 0,

    pread0(env, descriptor: HeapObject, address: bigint, limit: number, position: bigint) {
      const target = env.vm.memory.bytes(address, limit);
      const count = fileOfDescriptor(env, descriptor).readAt(target, Number(position));
      return countOrEnd(wroteOffHeap(env, address, count));
    },

    pwrite0(env, descriptor: HeapObject, address: bigint, count: number, position: bigint) {
      fileOfDescriptor(env, descriptor).writeAt(readOffHeap(env, address, count), Number(position));
      return count;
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
