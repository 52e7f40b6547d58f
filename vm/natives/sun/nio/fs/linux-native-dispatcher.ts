/** Reads the table of mounts, for `FileStore`. */
import fs from 'node:fs';
import type { HeapObject } from '../../../../heap/heap-object.js';
import { javaBytes, stringAt } from '../../../../os/c-strings.js';
import { throwingUnixException } from '../../../../os/exceptions.js';
import { IoStatus } from '../../../../os/io-status.js';
import { LineFiles } from '../../../../os/line-files.js';
import { type NativeClass, nothingToDo } from '../../../native.js';

const COLUMNS = ['$name', '$dir', '$fstype', '$opts'] as const;
const END_OF_TABLE = -1;

/** A blank in a column is written in octal, as `\040`: see fstab(5). */
function unescaped(column: string): Buffer {
  const text = column.replace(/\\([0-7]{3})/g, (_, octal: string) =>
    String.fromCharCode(parseInt(octal, 8)),
  );
  return Buffer.from(text, 'latin1');
}

export const linuxNativeDispatcher: NativeClass = {
  className: 'sun/nio/fs/LinuxNativeDispatcher',
  methods: throwingUnixException({
    init: nothingToDo,
    directCopy0: () => IoStatus.Unsupported,
    /** Advice may be ignored. */
    posix_fadvise: () => 0,
    endmntent: ({ vm }, stream: bigint) => vm.service(LineFiles).remove(stream),

    setmntent0(env, path: bigint) {
      const lines = fs.readFileSync(stringAt(env, path), 'latin1').split('\n');
      return env.vm
        .service(LineFiles)
        .add({ lines: lines.filter((line) => /^\s*[^#\s]/.test(line)), next: 0 });
    },

    getmntent0(env, stream: bigint, entry: HeapObject) {
      const file = env.vm.service(LineFiles).get(stream);
      if (file.next === file.lines.length) return END_OF_TABLE;
      const columns = file.lines[file.next++].trim().split(/[ \t]+/);
      COLUMNS.forEach(
        (key, index) => (entry[key] = javaBytes(env, unescaped(columns[index] ?? ''))),
      );
      return 0;
    },
  }),
};
