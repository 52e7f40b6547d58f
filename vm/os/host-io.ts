/** Complete reads and writes on the host's descriptors. */
import fs from 'node:fs';
import { codeOf } from './errno.js';
import { sleep } from './sleep.js';

const RETRY_MILLIS = 1;

/** Node makes an inherited pipe non-blocking, so a full one has to be waited for here. */
function writeSome(descriptor: number, bytes: Uint8Array, position: number | null): number {
  try {
    return fs.writeSync(descriptor, bytes, 0, bytes.length, position);
  } catch (error) {
    if (codeOf(error) !== 'EAGAIN') throw error;
    sleep(RETRY_MILLIS);
    return 0;
  }
}

/** A `position` of null is the descriptor's own. */
export function writeFully(descriptor: number, bytes: Uint8Array, position: number | null): void {
  for (let done = 0; done < bytes.length;) {
    done += writeSome(descriptor, bytes.subarray(done), position === null ? null : position + done);
  }
}

/** Fills the target, or as much of it as lies before the end of the file, and returns the count. */
export function readFully(descriptor: number, target: Uint8Array, position: number): number {
  let done = 0;
  while (done < target.length) {
    const count = fs.readSync(descriptor, target, done, target.length - done, position + done);
    if (count === 0) break;
    done += count;
  }
  return done;
}
