import fs from 'node:fs';
import type { HeapObject } from '../../../../heap/heap-object.js';
import { setLong } from '../../../../heap/values.js';
import { throwingIoException } from '../../../../os/exceptions.js';
import { fileOfDescriptor } from '../../../../os/java-streams.js';
import { type NativeClass, nothingToDo } from '../../../native.js';

export const fileKey: NativeClass = {
  className: 'sun/nio/ch/FileKey',
  methods: throwingIoException({
    initIDs: nothingToDo,

    init(env, key: HeapObject, descriptor: HeapObject) {
      const status = fs.fstatSync(fileOfDescriptor(env, descriptor).hostDescriptor, {
        bigint: true,
      });
      setLong(key, '$st_dev', status.dev);
      setLong(key, '$st_ino', status.ino);
    },
  }),
};
