import type { HeapObject } from '../../../heap/heap-object.js';
import { JavaError } from '../../../java-error.js';
import { succeeds } from '../../../os/errno.js';
import { throwingIoException } from '../../../os/exceptions.js';
import { CLOSED, closeDescriptor, fileOfDescriptor } from '../../../os/java-streams.js';
import { alsoWithZero, type NativeClass, nothingToDo } from '../../native.js';

/** Only Windows has handles. */
const NO_HANDLE = -1n;

export const fileDescriptor: NativeClass = {
  className: 'java/io/FileDescriptor',
  methods: throwingIoException(
    alsoWithZero('sync', {
      initIDs: nothingToDo,
      getHandle: () => NO_HANDLE,
      /** Asked only of the standard streams, which have no position for appending to affect. */
      getAppend: () => false,

      sync(env, descriptor: HeapObject) {
        if (succeeds(() => fileOfDescriptor(env, descriptor).sync())) return;
        throw new JavaError('java/io/SyncFailedException', 'sync failed');
      },

      close0(env, descriptor: HeapObject) {
        const number = descriptor.$fd as number;
        descriptor.$fd = CLOSED;
        closeDescriptor(env, number);
      },
    }),
  ),
};
