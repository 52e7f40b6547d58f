import fs from 'node:fs';
import type { HeapObject } from '../../../heap/heap-object.js';
import type { Reference } from '../../../heap/values.js';
import { throwingIoException } from '../../../os/exceptions.js';
import { openStream, writeByte, writeBytes } from '../../../os/java-streams.js';
import { type NativeClass, nothingToDo } from '../../native.js';

const { O_APPEND, O_CREAT, O_TRUNC, O_WRONLY } = fs.constants;

export const fileOutputStream: NativeClass = {
  className: 'java/io/FileOutputStream',
  methods: throwingIoException({
    initIDs: nothingToDo,
    write: writeByte,
    writeBytes,

    open0(env, stream: HeapObject, name: Reference, append: boolean) {
      openStream(env, stream, name, O_WRONLY | O_CREAT | (append ? O_APPEND : O_TRUNC));
    },
  }),
};
