import type { HeapObject } from '../../../../heap/heap-object.js';
import { DiskFile } from '../../../../os/disk-file.js';
import { SystemError } from '../../../../os/errno.js';
import { throwingIoException } from '../../../../os/exceptions.js';
import { FileMappings, type MapMode, PAGE_BYTES } from '../../../../os/file-mappings.js';
import { fileOfDescriptor } from '../../../../os/java-streams.js';
import type { NativeClass } from '../../../native.js';

/** By `FileChannelImpl`'s numbers. */
const MAP_MODES: readonly MapMode[] = ['read', 'shared', 'private'];
const SUCCESS = 0;
/** What Linux sends in one call. */
const MAX_TRANSFER_BYTES = 0x7ffff000;
const CHUNK_BYTES = 1 << 16;

export const fileChannelImpl: NativeClass = {
  className: 'sun/nio/ch/FileChannelImpl',
  methods: throwingIoException({
    /** Returns what the start of a mapping must be a multiple of. */
    initIDs: () => BigInt(PAGE_BYTES),
    maxDirectTransferSize0: () => MAX_TRANSFER_BYTES,

    map0(
      env,
      channel: HeapObject,
      mode: number,
      start: bigint,
      length: bigint,
      isSynchronous: boolean,
    ) {
      const file = fileOfDescriptor(env, channel.$fd as HeapObject);
      if (!(file instanceof DiskFile)) throw new SystemError('ENODEV');
      if (isSynchronous) throw new SystemError('ENOTSUP');
      return env.vm.service(FileMappings).map(file, MAP_MODES[mode], Number(start), Number(length));
    },

    unmap0({ vm }, address: bigint) {
      vm.service(FileMappings).unmap(address);
      return SUCCESS;
    },

    transferTo0(env, _, from: HeapObject, start: bigint, limit: bigint, to: HeapObject) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      for (let sent = 0; ;) {
        const room = chunk.subarray(0, Number(limit) - sent);
        const count = fileOfDescriptor(env, from).readAt(room, Number(start) + sent);
        if (count === 0) return BigInt(sent);
        fileOfDescriptor(env, to).write(chunk.subarray(0, count));
        sent += count;
      }
    },
  }),
};
