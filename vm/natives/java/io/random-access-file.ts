import fs from 'node:fs';
import type { HeapObject } from '../../../heap/heap-object.js';
import type { Reference } from '../../../heap/values.js';
import { throwingIoException } from '../../../os/exceptions.js';
import {
  fileOfStream,
  openStream,
  readByte,
  readBytes,
  streamLength,
  streamPosition,
  writeByte,
  writeBytes,
} from '../../../os/java-streams.js';
import { alsoWithZero, type NativeClass, nothingToDo } from '../../native.js';

const { O_CREAT, O_DSYNC, O_RDONLY, O_RDWR, O_SYNC } = fs.constants;

/** `RandomAccessFile`'s own bits. */
enum Mode {
  ReadOnly = 1,
  Sync = 4,
  DataSync = 8,
}

function flagsOf(mode: number): number {
  if (mode & Mode.ReadOnly) return O_RDONLY;
  return O_RDWR | O_CREAT | (mode & Mode.Sync ? O_SYNC : 0) | (mode & Mode.DataSync ? O_DSYNC : 0);
}

export const randomAccessFile: NativeClass = {
  className: 'java/io/RandomAccessFile',
  methods: throwingIoException(
    alsoWithZero('length readBytes setLength writeBytes', {
      initIDs: nothingToDo,
      open0: (env, stream: HeapObject, name: Reference, mode: number) =>
        openStream(env, stream, name, flagsOf(mode)),
      read0: readByte,
      readBytes,
      write0: writeByte,
      writeBytes,
      getFilePointer: streamPosition,
      length: streamLength,
      seek0: (env, stream: HeapObject, position: bigint) =>
        fileOfStream(env, stream).seek(Number(position)),

      setLength(env, stream: HeapObject, length: bigint) {
        const file = fileOfStream(env, stream);
        file.truncate(Number(length));
        file.seek(Math.min(file.position(), Number(length)));
      },
    }),
  ),
};
