/** The system calls of `java.nio.file` that only the library for macOS makes. */
import fs from 'node:fs';
import type { HeapObject } from '../../../../heap/heap-object.js';
import { javaBytes, stringAt } from '../../../../os/c-strings.js';
import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { SystemError } from '../../../../os/errno.js';
import { throwingUnixException } from '../../../../os/exceptions.js';
import { timeFromNanos } from '../../../../os/file-times.js';
import { HandleTable } from '../../../../os/handle-table.js';
import { hostMounts, type Mount, mountPointOf } from '../../../../os/host/mounts.js';
import { IoStatus } from '../../../../os/io-status.js';
import { FileChanges } from '../../../../os/undo/file-changes.js';
import { type NativeClass, nothingToDo } from '../../../native.js';
import { END_OF_MOUNTS, fillMountEntry } from './mount-entry.js';

/** The bits by which `setattrlist(2)` chooses times. Node cannot set that of creation. */
const Time = { modified: 0x400, accessed: 0x1000 };
const NO_FOLLOW = 1n;
const EXACT = { bigint: true } as const;

type Wanted = [chosen: number, modified: bigint, accessed: bigint];

class MountLists extends HandleTable<Mount[]> {}

/** For Node's `utimes` family, which sets both times. */
function timesAfter(old: fs.BigIntStats, [chosen, modified, accessed]: Wanted): [string, string] {
  return [
    timeFromNanos(chosen & Time.accessed ? accessed : old.atimeNs),
    timeFromNanos(chosen & Time.modified ? modified : old.mtimeNs),
  ];
}

export const bsdNativeDispatcher: NativeClass = {
  className: 'sun/nio/fs/BsdNativeDispatcher',
  methods: throwingUnixException({
    initIDs: nothingToDo,
    getfsstat: ({ vm }) => vm.service(MountLists).add(hostMounts()),
    endfsstat: ({ vm }, list: bigint) => vm.service(MountLists).remove(list),
    getmntonname0: (env, path: bigint) => javaBytes(env, mountPointOf(stringAt(env, path))),

    fsstatEntry(env, list: bigint, entry: HeapObject) {
      const mount = env.vm.service(MountLists).get(list).shift();
      return mount === undefined ? END_OF_MOUNTS : fillMountEntry(env, entry, mount);
    },

    /** As on a file system that cannot share blocks: the JDK then copies the bytes. */
    clonefile0() {
      throw new SystemError('ENOTSUP');
    },

    setattrlist0(
      env,
      path: bigint,
      chosen: number,
      modified: bigint,
      accessed: bigint,
      _created: bigint,
      options: bigint,
    ) {
      const name = stringAt(env, path);
      const wanted: Wanted = [chosen, modified, accessed];
      env.vm.service(FileChanges).setAttributes(name, () => {
        if (options & NO_FOLLOW)
          fs.lutimesSync(name, ...timesAfter(fs.lstatSync(name, EXACT), wanted));
        else fs.utimesSync(name, ...timesAfter(fs.statSync(name, EXACT), wanted));
      });
    },

    fsetattrlist0({ vm }, descriptor: number, ...wanted: Wanted) {
      const hostDescriptor = vm.service(DescriptorTable).forSettingAttributes(descriptor);
      fs.futimesSync(hostDescriptor, ...timesAfter(fs.fstatSync(hostDescriptor, EXACT), wanted));
    },
  }),
};

export const bsdFileSystem: NativeClass = {
  className: 'sun/nio/fs/BsdFileSystem',
  methods: { directCopy0: () => IoStatus.Unsupported },
};
