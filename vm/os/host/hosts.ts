/** The IPv4 host names that are known without asking the resolver, which takes real time. */
import fs from 'node:fs';
import os from 'node:os';
import { LOOPBACK } from '../channels/addresses.js';
import { attempt } from '../errno.js';

export interface HostEntry {
  /** In dotted form. */
  readonly address: string;
  /** The first is the canonical one. */
  readonly names: readonly string[];
}

const DOTTED = /^\d+(\.\d+){3}$/;

function hostsFile(): HostEntry[] {
  const lines = attempt(() => fs.readFileSync('/etc/hosts', 'utf8'))?.split('\n') ?? [];
  const rows = lines.map((line) => line.replace(/#.*/, '').trim().split(/\s+/));
  const entries = rows.map(([address, ...names]) => ({ address, names }));
  return entries.filter(({ address, names }) => DOTTED.test(address) && names.length > 0);
}

/** This machine's own names stand for the loopback address unless the hosts file says otherwise. */
export function knownHosts(): HostEntry[] {
  const listed = hostsFile();
  const unlisted = ['localhost', os.hostname()].filter(
    (name) => !listed.some((entry) => hasName(entry, name)),
  );
  return [...listed, ...unlisted.map((name) => ({ address: LOOPBACK, names: [name] }))];
}

export function hasName({ names }: HostEntry, name: string): boolean {
  return names.some((each) => each.toLowerCase() === name.toLowerCase());
}
