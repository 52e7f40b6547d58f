import fs from 'node:fs';
import path from 'node:path';
import { systemReason } from '../../instrumentation/system-reason.js';
import { findSettingsFile } from '../options/project-settings.js';
import { UserError } from '../user-error.js';

const NOT_REPLACEABLE = ['EACCES', 'EPERM', 'EROFS', 'EBUSY'];

function realPath(file: string): string {
  return fs.existsSync(file) ? fs.realpathSync.native(file) : path.resolve(file);
}

/** Refuses a file that would destroy the project's settings or one of `inputs`, such as the store. */
export function refuseToOverwrite(file: string, inputs: readonly string[]): void {
  // A device or pipe, such as /dev/stdout, holds nothing to destroy.
  if (fs.existsSync(file) && !fs.statSync(file).isFile()) return;
  const kept = [...inputs, findSettingsFile() ?? []].flat();
  const input = kept.find((candidate) => realPath(candidate) === realPath(file));
  if (input !== undefined) {
    throw new UserError(
      `writing ${file} would overwrite ${input}, which is in use; choose another file`,
    );
  }
}

/** Renamed into place, so that a full disk or a kill leaves the old file whole. */
function replaceFile(file: string, content: string, mode: number | undefined): void {
  const partial = path.join(path.dirname(file), `.racecheck-${process.pid}.partial`);
  try {
    fs.writeFileSync(partial, content);
    if (mode !== undefined) fs.chmodSync(partial, mode);
    fs.renameSync(partial, file);
  } catch (error) {
    if (fs.existsSync(partial)) fs.rmSync(partial);
    // A file may be open to us where its folder is not, or be mounted by itself.
    if (!NOT_REPLACEABLE.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    fs.writeFileSync(file, content);
  }
}

export function writeReportFile(file: string, content: string): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    const old = fs.lstatSync(file, { throwIfNoEntry: false });
    // A link or a device, such as /dev/stdout, is written through.
    if (old !== undefined && !old.isFile()) return fs.writeFileSync(file, content);
    if (old !== undefined) fs.accessSync(file, fs.constants.W_OK);
    replaceFile(file, content, old?.mode);
  } catch (error) {
    throw new UserError(`cannot write ${file}: ${systemReason(error)}`);
  }
}
