import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { throwingUnixException } from '../../../../os/exceptions.js';
import type { NativeClass } from '../../../native.js';

const CHUNK_BYTES = 1 << 16;

export const unixCopyFile: NativeClass = {
  className: 'sun/nio/fs/UnixCopyFile',
  methods: throwingUnixException({
    /** No other thread runs during the copy, so none can cancel it. */
    *transfer(env, to: number, from: number) {
      const table = env.vm.service(DescriptorTable);
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      for (;;) {
        const count = yield* table.get(from).read(env, chunk);
        if (count === 0) return;
        table.get(to).write(chunk.subarray(0, count));
      }
    },
  }),
};
