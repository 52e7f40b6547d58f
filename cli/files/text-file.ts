import fs from 'node:fs';
import { systemReason } from '../../instrumentation/system-reason.js';
import { decodeText } from '../../reports/decode-text.js';
import { UserError } from '../user-error.js';

const MAX_MEGABYTES = 64;
const PIECE_BYTES = 1 << 16;

/** In pieces, since a device or a pipe tells no size, and may have no end. */
function readBounded(descriptor: number): Buffer {
  const pieces = [];
  for (let total = 0; total <= MAX_MEGABYTES * 2 ** 20;) {
    const piece = Buffer.allocUnsafe(PIECE_BYTES);
    const count = fs.readSync(descriptor, piece);
    if (count === 0) return Buffer.concat(pieces);
    pieces.push(piece.subarray(0, count));
    total += count;
  }
  throw new Error(`it is larger than ${MAX_MEGABYTES} MB`);
}

/** `what` is such as "the baseline". `adviceIfAbsent` follows the reason in the error. */
export function readSmallFile(what: string, file: string, adviceIfAbsent = ''): Buffer {
  let descriptor;
  try {
    descriptor = fs.openSync(file, 'r');
    return readBounded(descriptor);
  } catch (error) {
    const advice = (error as NodeJS.ErrnoException).code === 'ENOENT' ? adviceIfAbsent : '';
    throw new UserError(`cannot read ${what} ${file}: ${systemReason(error)}${advice}`);
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

export function readTextFile(what: string, file: string, adviceIfAbsent = ''): string {
  return decodeText(readSmallFile(what, file, adviceIfAbsent));
}
