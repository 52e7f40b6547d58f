/** The host's network interfaces that are up and have an IPv4 address. */
import fs from 'node:fs';
import os from 'node:os';
import { SystemError } from './errno.js';

export interface HostInterface {
  readonly name: string;
  readonly index: number;
  readonly addresses: readonly os.NetworkInterfaceInfoIPv4[];
}

/** The bits of an interface's `flags`: see netdevice(7). */
export const InterfaceFlag = {
  up: 0x1,
  broadcast: 0x2,
  loopback: 0x8,
  pointToPoint: 0x10,
  multicast: 0x1000,
};

/** Node tells only of addresses. An alias such as `eth0:1` has the properties of its interface. */
export function propertyOf(name: string, property: 'ifindex' | 'flags' | 'mtu'): number {
  return Number(fs.readFileSync(`/sys/class/net/${name.split(':')[0]}/${property}`, 'utf8'));
}

export function hostInterfaces(): HostInterface[] {
  return Object.entries(os.networkInterfaces()).flatMap(([name, all = []]) => {
    const addresses = all.filter((each) => each.family === 'IPv4');
    return addresses.length === 0 ? [] : [{ name, index: propertyOf(name, 'ifindex'), addresses }];
  });
}

/** Null for an interface that has none, such as the loopback. */
export function hardwareAddressOf(name: string): number[] | null {
  const found = hostInterfaces().find((each) => each.name === name);
  if (found === undefined) throw new SystemError('ENODEV');
  const bytes = found.addresses[0].mac.split(':').map((digits) => parseInt(digits, 16));
  return bytes.some((byte) => byte !== 0) ? bytes : null;
}
