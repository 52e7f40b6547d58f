import { throwingIoException } from '../../../os/exceptions.js';
import { closeDescriptor } from '../../../os/java-streams.js';
import type { NativeClass } from '../../native.js';

export const fileCleanable: NativeClass = {
  className: 'java/io/FileCleanable',
  methods: throwingIoException({
    cleanupClose0: closeDescriptor,
  }),
};
