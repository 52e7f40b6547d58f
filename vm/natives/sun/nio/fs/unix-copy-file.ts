import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { throwingUnixException } from '../../../../os/exceptions.js';
import type { Env, Task } from '../../../../task.js';
import type { NativeClass } from '../../../native.js';

const CHUNK_BYTES = 1 << 16;

/** No other thread runs during the copy, so none can cancel it. */
function* transfer(env: Env, to: number, from: number): Task<void> {
  const table = env.vm.service(DescriptorTable);
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (;;) {
    const count = yield* table.get(from).read(env, chunk);
    if (count === 0) return;
    table.get(to).write(chunk.subarray(0, count));
  }
}

export const unixCopyFile: NativeClass = {
  className: 'sun/nio/fs/UnixCopyFile',
  methods: throwingUnixException({ transfer }),
};

/** Copying moved here in JDK 21. */
export const nioFileSystem: NativeClass = {
  className: 'sun/nio/fs/UnixFileSystem',
  methods: throwingUnixException({ bufferedCopy0: transfer }),
};
