import fs from 'node:fs';
import path from 'node:path';
import { systemReason, UserError } from './user-error.js';

function realPath(file: string): string {
  return fs.existsSync(file) ? fs.realpathSync.native(file) : path.resolve(file);
}

/** Refuses a report file that would destroy one of `inputs`, such as the store. */
export function refuseToOverwrite(file: string, inputs: readonly string[]): void {
  // A device or pipe, such as /dev/stdout, holds nothing to destroy.
  if (fs.existsSync(file) && !fs.statSync(file).isFile()) return;
  const input = inputs.find((candidate) => realPath(candidate) === realPath(file));
  if (input !== undefined) {
    throw new UserError(`writing the report would overwrite ${input}; choose another file`);
  }
}

export function writeReportFile(file: string, content: string): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
  } catch (error) {
    throw new UserError(`cannot write the report ${file}: ${systemReason(error)}`);
  }
}
