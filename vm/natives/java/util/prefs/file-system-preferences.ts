/** These natives return an `errno` instead of throwing. */
import fs from 'node:fs';
import type { HeapObject } from '../../../../heap/heap-object.js';
import { textOf } from '../../../../heap/strings.js';
import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { FileChanges } from '../../../../os/undo/file-changes.js';
import type { NativeClass } from '../../../native.js';

const { O_CREAT, O_RDONLY, O_WRONLY } = fs.constants;

export const fileSystemPreferences: NativeClass = {
  className: 'java/util/prefs/FileSystemPreferences',
  methods: {
    chmod: ({ vm }, name: HeapObject, mode: number) =>
      vm.platform.errnoAfter(() =>
        vm.service(FileChanges).setAttributes(textOf(name), (file) => fs.chmodSync(file, mode)),
      ),

    /** Returns a descriptor, or 0, and an `errno`. Like any file lock here, it holds off no other process. */
    lockFile0({ vm, place }, name: HeapObject, mode: number, isShared: boolean) {
      const flags = isShared ? O_RDONLY : O_WRONLY | O_CREAT;
      let descriptor = 0;
      const errno = vm.platform.errnoAfter(() => {
        descriptor = vm.service(DescriptorTable).open(textOf(name), flags, mode);
      });
      return vm.heap.intArrayOf([descriptor, errno], place);
    },

    unlockFile0: ({ vm }, descriptor: number) =>
      vm.platform.errnoAfter(() => vm.service(DescriptorTable).close(descriptor)),
  },
};
