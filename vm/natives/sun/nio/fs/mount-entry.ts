import type { HeapObject } from '../../../../heap/heap-object.js';
import { javaBytes } from '../../../../os/c-strings.js';
import type { Mount } from '../../../../os/host/mounts.js';
import type { Env } from '../../../../task.js';

export const END_OF_MOUNTS = -1;

/** Fills a `UnixMountEntry`, and returns the 0 that stands for success. */
export function fillMountEntry(env: Env, entry: HeapObject, mount: Mount): number {
  entry.$name = javaBytes(env, mount.device);
  entry.$dir = javaBytes(env, mount.directory);
  entry.$fstype = javaBytes(env, mount.type);
  entry.$opts = javaBytes(env, mount.options);
  return 0;
}
