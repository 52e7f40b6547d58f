/** `System.inheritedChannel`, which is null unless stdin is a socket. */
import type { HeapObject } from '../../../../heap/heap-object.js';
import { textOf } from '../../../../heap/strings.js';
import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { throwingIoException } from '../../../../os/exceptions.js';
import { closeDescriptor } from '../../../../os/java-streams.js';
import { type NativeClass, nothingToDo } from '../../../native.js';

const NO_SOCKET = -1;

export const inheritedChannel: NativeClass = {
  className: 'sun/nio/ch/InheritedChannel',
  methods: throwingIoException({
    initIDs: nothingToDo,
    dup: ({ vm }, descriptor: number) => vm.service(DescriptorTable).duplicate(descriptor),
    close0: closeDescriptor,
    open0: ({ vm }, path: HeapObject, flags: number) =>
      vm.service(DescriptorTable).open(textOf(path), vm.platform.hostOpenFlags(flags), 0),
    /** Whatever racecheck's own stdin is, the program's is a stream that is relayed to it. */
    soType0: () => NO_SOCKET,
  }),
};
