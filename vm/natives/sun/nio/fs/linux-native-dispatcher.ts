/** Reads the table of mounts, for `FileStore`. */
import type { HeapObject } from '../../../../heap/heap-object.js';
import { stringAt } from '../../../../os/c-strings.js';
import { throwingUnixException } from '../../../../os/exceptions.js';
import { parseMountLine, readMountLines } from '../../../../os/host/mounts.js';
import { IoStatus } from '../../../../os/io-status.js';
import { LineFiles } from '../../../../os/line-files.js';
import { type NativeClass, nothingToDo } from '../../../native.js';
import { END_OF_MOUNTS, fillMountEntry } from './mount-entry.js';

export const linuxNativeDispatcher: NativeClass = {
  className: 'sun/nio/fs/LinuxNativeDispatcher',
  methods: throwingUnixException({
    init: nothingToDo,
    directCopy0: () => IoStatus.Unsupported,
    /** Advice may be ignored. */
    posix_fadvise: () => 0,
    endmntent: ({ vm }, stream: bigint) => vm.service(LineFiles).remove(stream),

    setmntent0: (env, path: bigint) =>
      env.vm.service(LineFiles).add({ lines: readMountLines(stringAt(env, path)), next: 0 }),

    getmntent0(env, stream: bigint, entry: HeapObject) {
      const file = env.vm.service(LineFiles).get(stream);
      if (file.next === file.lines.length) return END_OF_MOUNTS;
      return fillMountEntry(env, entry, parseMountLine(file.lines[file.next++]));
    },
  }),
};
