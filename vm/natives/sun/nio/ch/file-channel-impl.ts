import type { HeapObject } from '../../../../heap/heap-object.js';
import { DiskFile } from '../../../../os/disk-file.js';
import { SystemError } from '../../../../os/errno.js';
import { throwingIoException } from '../../../../os/exceptions.js';
import { FileMappings, type MapMode, PAGE_BYTES } from '../../../../os/file-mappings.js';
import { IoStatus } from '../../../../os/io-status.js';
import { fileOfDescriptor } from '../../../../os/java-streams.js';
import type { Env } from '../../../../task.js';
import type { NativeClass, NativeFunction } from '../../../native.js';

/** By `FileChannelImpl`'s numbers. */
const MAP_MODES: readonly MapMode[] = ['read', 'shared', 'private'];
const SUCCESS = 0;
const CHUNK_BYTES = 1 << 16;
/** What Linux sends in one call. */
const MAX_TRANSFER_BYTES = 0x7ffff000;

function map(
  env: Env,
  descriptor: HeapObject,
  mode: number,
  start: bigint,
  length: bigint,
  isSynchronous: boolean,
): bigint {
  const file = fileOfDescriptor(env, descriptor);
  if (!(file instanceof DiskFile)) throw new SystemError('ENODEV');
  if (isSynchronous) throw new SystemError('ENOTSUP');
  return env.vm
    .service(FileMappings)
    .map(file, MAP_MODES[mode], Number(start), Number(length), env.place);
}

function transferTo(
  env: Env,
  from: HeapObject,
  start: bigint,
  limit: bigint,
  to: HeapObject,
): bigint {
  const target = fileOfDescriptor(env, to);
  if (!(target instanceof DiskFile)) return BigInt(IoStatus.UnsupportedCase);
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let sent = 0; ;) {
    const room = chunk.subarray(0, Number(limit) - sent);
    const count = fileOfDescriptor(env, from).readAt(room, Number(start) + sent);
    if (count === 0) return BigInt(sent);
    target.write(chunk.subarray(0, count));
    sent += count;
  }
}

/** JDK 21 moved these from the channel to its dispatcher. */
export const MAPPING_AND_TRANSFER: Readonly<Record<string, NativeFunction>> = {
  /** What the start of a mapping must be a multiple of. */
  allocationGranularity0: () => BigInt(PAGE_BYTES),
  map0: map,
  transferTo0: transferTo,
  transferFrom0: () => BigInt(IoStatus.Unsupported),

  unmap0({ vm }, address: bigint) {
    vm.service(FileMappings).unmap(address);
    return SUCCESS;
  },
};

export const fileChannelImpl: NativeClass = {
  className: 'sun/nio/ch/FileChannelImpl',
  methods: throwingIoException({
    initIDs: MAPPING_AND_TRANSFER.allocationGranularity0,
    unmap0: MAPPING_AND_TRANSFER.unmap0,
    maxDirectTransferSize0: () => MAX_TRANSFER_BYTES,
    map0: (env, channel: HeapObject, ...range: [number, bigint, bigint, boolean]) =>
      map(env, channel.$fd as HeapObject, ...range),
    transferTo0: (env, _, ...route: [HeapObject, bigint, bigint, HeapObject]) =>
      transferTo(env, ...route),
  }),
};
