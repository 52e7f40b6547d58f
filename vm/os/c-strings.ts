/** The byte strings that `sun.nio.fs` exchanges with the C library. */
import type { ByteArray } from '../heap/java-array.js';
import type { Env } from '../task.js';

/** The bytes at an address, up to the first zero. */
export function stringAt({ vm }: Env, address: bigint): Buffer {
  const bytes = vm.memory.bytes(address);
  return bytes.subarray(0, bytes.indexOf(0));
}

export function javaBytes({ vm, place }: Env, text: string | Buffer): ByteArray {
  return vm.heap.byteArrayOf(typeof text === 'string' ? Buffer.from(text) : text, place);
}
