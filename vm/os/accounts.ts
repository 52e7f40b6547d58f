/** Users and groups, from the local account files. Node knows of no account but the current one. */
import fs from 'node:fs';
import os from 'node:os';
import { attempt } from './errno.js';

export interface Account {
  readonly name: string;
  readonly id: number;
}

function accountsIn(file: string): Account[] {
  const lines = attempt(() => fs.readFileSync(file, 'utf8'))?.split('\n') ?? [];
  const rows = lines.map((line) => line.split(':')).filter((fields) => fields.length > 2);
  return rows.map(([name, , id]) => ({ name, id: Number(id) | 0 }));
}

/** The current user may come from a directory service, or have no entry at all. */
export function currentUser(): os.UserInfo<string> | undefined {
  try {
    return os.userInfo();
  } catch {
    return undefined;
  }
}

export function users(): Account[] {
  const own = currentUser();
  return [...accountsIn('/etc/passwd'), ...(own ? [{ name: own.username, id: own.uid | 0 }] : [])];
}

export function groups(): Account[] {
  return accountsIn('/etc/group');
}
