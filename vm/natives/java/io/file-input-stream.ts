import fs from 'node:fs';
import type { HeapObject } from '../../../heap/heap-object.js';
import { MAX_INT, type Reference } from '../../../heap/values.js';
import { DiskFile } from '../../../os/disk-file.js';
import { throwingIoException } from '../../../os/exceptions.js';
import {
  fileOfStream,
  openStream,
  readByte,
  readBytes,
  streamLength,
  streamPosition,
} from '../../../os/java-streams.js';
import { StandardInputFile } from '../../../os/stream-files.js';
import { type NativeClass, nothingToDo } from '../../native.js';

const MAX_DISCARDED = 1 << 16;

export const fileInputStream: NativeClass = {
  className: 'java/io/FileInputStream',
  methods: throwingIoException({
    initIDs: nothingToDo,
    open0: (env, stream: HeapObject, name: Reference) =>
      openStream(env, stream, name, fs.constants.O_RDONLY),
    read0: readByte,
    readBytes,
    length0: streamLength,
    position0: streamPosition,
    isRegularFile0: (env, stream: HeapObject) => fileOfStream(env, stream) instanceof DiskFile,
    available0: (env, stream: HeapObject) =>
      Math.min(MAX_INT, fileOfStream(env, stream).available()) | 0,

    *skip0(env, stream: HeapObject, count: bigint) {
      const file = fileOfStream(env, stream);
      // Stdin arrives as a stream even when it is a file.
      if (file instanceof StandardInputFile && count > 0n) {
        return BigInt(yield* file.read(env, Buffer.alloc(Math.min(Number(count), MAX_DISCARDED))));
      }
      const start = file.position();
      file.seek(start + Number(count));
      return BigInt(file.position() - start);
    },
  }),
};
