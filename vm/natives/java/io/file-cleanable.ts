import { DescriptorTable } from '../../../os/descriptor-table.js';
import { throwingIoException } from '../../../os/exceptions.js';
import { CLOSED } from '../../../os/java-streams.js';
import type { NativeClass } from '../../native.js';

export const fileCleanable: NativeClass = {
  className: 'java/io/FileCleanable',
  methods: throwingIoException({
    cleanupClose0({ vm }, descriptor: number) {
      if (descriptor !== CLOSED) vm.service(DescriptorTable).close(descriptor);
    },
  }),
};
