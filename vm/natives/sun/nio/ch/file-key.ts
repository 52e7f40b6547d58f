import fs from 'node:fs';
import type { HeapObject } from '../../../../heap/heap-object.js';
import type { JavaArray } from '../../../../heap/java-array.js';
import { longWords, setLong } from '../../../../heap/values.js';
import { throwingIoException } from '../../../../os/exceptions.js';
import { fileOfDescriptor } from '../../../../os/java-streams.js';
import type { Env } from '../../../../task.js';
import { type NativeClass, nothingToDo } from '../../../native.js';

function statusOf(env: Env, descriptor: HeapObject): fs.BigIntStats {
  return fs.fstatSync(fileOfDescriptor(env, descriptor).hostDescriptor, { bigint: true });
}

export const fileKey: NativeClass = {
  className: 'sun/nio/ch/FileKey',
  methods: throwingIoException({
    initIDs: nothingToDo,

    'init(Ljava/io/FileDescriptor;)V'(env, key: HeapObject, descriptor: HeapObject) {
      const { dev, ino } = statusOf(env, descriptor);
      setLong(key, '$st_dev', dev);
      setLong(key, '$st_ino', ino);
    },

    'init(Ljava/io/FileDescriptor;[J)V'(env, descriptor: HeapObject, into: JavaArray<Int32Array>) {
      const { dev, ino } = statusOf(env, descriptor);
      into.data.set(longWords(dev, ino));
    },
  }),
};
