/**
 * Writes to the standard streams by descriptor. Touching `process.stdout` or `process.stderr` would
 * make a pipe non-blocking, under the feet of the program that shares it.
 */
import { Chalk, type ChalkInstance } from 'chalk';
import fs from 'node:fs';
import { isatty } from 'node:tty';
import { systemReason } from '../instrumentation/system-reason.js';
import { printable } from '../reports/printable.js';
import { renderError } from '../reports/text/summary.js';
import { sleep } from '../vm/os/sleep.js';
import { UserError } from './user-error.js';

export const STDOUT = 1;
export const STDERR = 2;

const FULL_PIPE_PAUSE_MS = 2;

function writeAll(descriptor: number, content: string | Uint8Array): void {
  const bytes = Buffer.from(content);
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      sleep(FULL_PIPE_PAUSE_MS);
    }
  }
}

export function writeStdout(text: string | Uint8Array): void {
  try {
    writeAll(STDOUT, text);
  } catch (error) {
    // A reader such as `head` has seen all it wants.
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') return;
    throw new UserError(`cannot write to standard output: ${systemReason(error)}`);
  }
}

export function writeStderr(content: string | Uint8Array): void {
  try {
    writeAll(STDERR, content);
  } catch {
    // There is nowhere left to complain; the store and the exit status still tell the result.
  }
}

/** chalk's own guess is not used, as it would obey a `--color` that belongs to the program. */
function wantsColour(descriptor: number): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return isatty(descriptor) && TERM !== 'dumb';
}

/** Without a descriptor the text is for a file, and gets no colour. */
export function styleFor(descriptor?: number): ChalkInstance {
  return new Chalk({ level: descriptor !== undefined && wantsColour(descriptor) ? 1 : 0 });
}

export function printNote(message: string): void {
  writeStderr(`racecheck: ${printable(message)}\n`);
}

export function printWarning(message: string): void {
  writeStderr(`${styleFor(STDERR).yellow(`racecheck: warning: ${printable(message)}`)}\n`);
}

export function printError(message: string, details: readonly string[] = []): void {
  writeStderr(renderError(message, details, styleFor(STDERR)));
}
