/** Names in the file system: how to find one again later, and how to put back what it was. */
import fs from 'node:fs';
import path from 'node:path';
import { attempt, SystemError } from '../errno.js';
import { timeFromNanos } from '../file-times.js';

export type FileName = string | Buffer;
export type Status = fs.BigIntStats;

export const EXACT = { bigint: true } as const;
const PERMISSIONS = 0o7777n;

/** The same for every name and descriptor of one file. */
export function identityOf({ dev, ino }: Status): string {
  return `${dev}:${ino}`;
}

/** Of a link itself. Undefined if there is no such entry. */
export function statusAt(name: FileName): Status | undefined {
  return attempt(() => fs.lstatSync(name, { ...EXACT, throwIfNoEntry: false }));
}

export function realName(name: FileName): Buffer {
  return fs.realpathSync.native(name, { encoding: 'buffer' });
}

/** A name may lead through a descriptor, which is closed by the time of the undoing. Its bytes need be no UTF-8. */
export function lastingName(name: FileName): Buffer {
  const { dir, base } = path.parse(Buffer.from(name).toString('latin1'));
  const folder = attempt(() => realName(Buffer.from(dir || '.', 'latin1')));
  return folder ? Buffer.concat([folder, Buffer.from(`/${base}`, 'latin1')]) : Buffer.from(name);
}

export function permissionsOf({ mode }: Status): number {
  return Number(mode & PERMISSIONS);
}

export function timesOf({ atimeNs, mtimeNs }: Status): [accessed: string, modified: string] {
  return [timeFromNanos(atimeNs), timeFromNanos(mtimeNs)];
}

/** Only what differs is set, since only a file's owner may set anything. */
export function restoreAttributes(name: FileName, before: Status): void {
  const now = fs.lstatSync(name, EXACT);
  if (now.uid !== before.uid || now.gid !== before.gid)
    fs.lchownSync(name, Number(before.uid), Number(before.gid));
  if (now.mode !== before.mode && !now.isSymbolicLink()) fs.chmodSync(name, permissionsOf(before));
  if (now.mtimeNs !== before.mtimeNs || now.atimeNs !== before.atimeNs)
    fs.lutimesSync(name, ...timesOf(before));
}

/** Undoing replaces nothing: what is in the way is another process's. */
export function requireVacant(name: FileName): void {
  if (statusAt(name) !== undefined) throw new SystemError('EEXIST');
}
