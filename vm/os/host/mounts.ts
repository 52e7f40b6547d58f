/** The host's mounted file systems: from `/proc` where there is one, and else from `mount` and `df`. */
import fs from 'node:fs';
import { attempt, SystemError } from '../errno.js';
import { outputOf } from './commands.js';

export interface Mount {
  readonly device: Buffer;
  readonly directory: Buffer;
  readonly type: Buffer;
  /** Separated by commas. `ro` is among them if it is read-only. */
  readonly options: Buffer;
}

const KERNEL_TABLE = '/proc/self/mounts';
/** Such as `/dev/disk3s5 on /System/Volumes/Data (apfs, local, journaled)`. */
const BSD_MOUNT_LINE = /^(.+?) on (\/.*) \(([^,()]+)(.*)\)$/gm;
/** The last column of `df -P`, which follows a percentage. */
const MOUNTED_ON = /\s(?:\d+%|-)\s+(\/.*)$/m;

/** A blank in a column is written in octal, as `\040`. */
function unescaped(column = ''): Buffer {
  const text = column.replace(/\\([0-7]{3})/g, (_, octal: string) =>
    String.fromCharCode(parseInt(octal, 8)),
  );
  return Buffer.from(text, 'latin1');
}

/** The lines of a table in the format of fstab(5), without its comments. */
export function readMountLines(file: string | Buffer): string[] {
  const lines = fs.readFileSync(file, 'latin1').split('\n');
  return lines.filter((line) => /^\s*[^#\s]/.test(line));
}

export function parseMountLine(line: string): Mount {
  const columns = line.trim().split(/[ \t]+/);
  const [device, directory, type, options] = [0, 1, 2, 3].map((at) => unescaped(columns[at]));
  return { device, directory, type, options };
}

/** Takes what `mount` prints on macOS and the BSDs. */
export function parseBsdMounts(output: string): Mount[] {
  return [...output.matchAll(BSD_MOUNT_LINE)].map(([, device, directory, type, flags]) => ({
    device: Buffer.from(device),
    directory: Buffer.from(directory),
    type: Buffer.from(type),
    options: Buffer.from(flags.includes(', read-only') ? 'ro' : 'rw'),
  }));
}

function kernelMounts(): Mount[] | undefined {
  return attempt(() => readMountLines(KERNEL_TABLE))?.map(parseMountLine);
}

export function hostMounts(): Mount[] {
  return kernelMounts() ?? parseBsdMounts(outputOf('mount', []) ?? '');
}

function contains(directory: Buffer, file: Buffer): boolean {
  const [outer, inner] = [directory, file].map((name) => name.toString('latin1'));
  return outer === '/' || `${inner}/`.startsWith(`${outer}/`);
}

/**
 * Where the file system that holds a real path is mounted. On macOS the path does not tell: `/Users`
 * lies on the volume at `/System/Volumes/Data`.
 */
export function mountPointOf(file: Buffer): Buffer {
  const directories = kernelMounts()?.map(({ directory }) => directory) ?? [];
  const around = directories.filter((directory) => contains(directory, file));
  if (around.length > 0) return around.sort((a, b) => b.length - a.length)[0];
  const told = MOUNTED_ON.exec(outputOf('df', ['-P', file.toString()]) ?? '');
  if (told === null) throw new SystemError('ENOENT');
  return Buffer.from(told[1]);
}
