import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { systemReason } from '../../instrumentation/system-reason.js';
import { UserError } from '../user-error.js';

/** It lasts as long as this process. */
export function temporaryFolder(): string {
  try {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'racecheck-'));
    process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
    return folder;
  } catch (error) {
    throw new UserError(`cannot make a folder in ${os.tmpdir()}: ${systemReason(error)}`);
  }
}
