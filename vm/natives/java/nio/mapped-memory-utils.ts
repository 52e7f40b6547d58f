import type { HeapObject } from '../../../heap/heap-object.js';
import { throwingIoException } from '../../../os/exceptions.js';
import { FileMappings } from '../../../os/file-mappings.js';
import { type NativeClass, nothingToDo } from '../../native.js';

export const mappedMemoryUtils: NativeClass = {
  className: 'java/nio/MappedMemoryUtils',
  methods: throwingIoException({
    registerNatives: nothingToDo,
    // A mapping is read in whole when it is made.
    isLoaded0: () => true,
    load0: nothingToDo,
    unload0: nothingToDo,
    force0: ({ vm }, _descriptor: HeapObject, address: bigint) =>
      vm.service(FileMappings).force(address),
  }),
};
