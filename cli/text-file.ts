import fs from 'node:fs';
import { decodeText } from '../reports/decode-text.js';
import { systemReason, UserError } from './user-error.js';

/** `what` is such as "the baseline". `advice` follows the reason in the error. */
export function readTextFile(what: string, file: string, advice = ''): string {
  try {
    return decodeText(fs.readFileSync(file));
  } catch (error) {
    throw new UserError(`cannot read ${what} ${file}: ${systemReason(error)}${advice}`);
  }
}
