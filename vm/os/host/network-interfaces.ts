/**
 * The host's network interfaces that are up and have an IPv4 address. Node tells only of addresses.
 * The rest comes from `/sys` where there is one, and is otherwise inferred or asked of `ifconfig`.
 */
import fs from 'node:fs';
import os from 'node:os';
import { attempt, SystemError } from '../errno.js';
import { outputOf } from './commands.js';

export interface HostInterface {
  readonly name: string;
  readonly index: number;
  /** Bits of `InterfaceFlag`. */
  readonly flags: number;
  readonly addresses: readonly os.NetworkInterfaceInfoIPv4[];
}

/** As Linux numbers them: see netdevice(7). */
export const InterfaceFlag = {
  up: 0x1,
  broadcast: 0x2,
  loopback: 0x8,
  pointToPoint: 0x10,
  multicast: 0x1000,
};

const NO_HARDWARE_ADDRESS = '00:00:00:00:00:00';

/** An alias such as `eth0:1` has the properties of its interface. */
function kernelProperty(name: string, property: 'ifindex' | 'flags' | 'mtu'): number | undefined {
  const file = `/sys/class/net/${name.split(':')[0]}/${property}`;
  return attempt(() => Number(fs.readFileSync(file, 'utf8')));
}

/** An interface without a hardware address is the loopback or a tunnel. */
function inferredFlags({ internal, mac }: os.NetworkInterfaceInfo): number {
  const { up, multicast, loopback, pointToPoint, broadcast } = InterfaceFlag;
  if (internal) return up | multicast | loopback;
  return up | multicast | (mac === NO_HARDWARE_ADDRESS ? pointToPoint : broadcast);
}

/** The scope of a link-local IPv6 address is the index of its interface. */
function scopeOf(addresses: readonly os.NetworkInterfaceInfo[] = []): number {
  return Math.max(0, ...addresses.map(({ scopeid }) => scopeid ?? 0));
}

export function hostInterfaces(): HostInterface[] {
  const table = os.networkInterfaces();
  let lastIndex = Math.max(0, ...Object.values(table).map(scopeOf));
  return Object.entries(table).flatMap(([name, all = []]) => {
    const addresses = all.filter((each) => each.family === 'IPv4');
    if (addresses.length === 0) return [];
    const index = kernelProperty(name, 'ifindex') ?? (scopeOf(all) || ++lastIndex);
    const flags = kernelProperty(name, 'flags') ?? inferredFlags(addresses[0]);
    return [{ name, index, flags, addresses }];
  });
}

export function interfaceNamed(name: string): HostInterface {
  const found = hostInterfaces().find((each) => each.name === name);
  if (found === undefined) throw new SystemError('ENODEV');
  return found;
}

export function mtuOf({ name }: HostInterface): number {
  const mtu =
    kernelProperty(name, 'mtu') ?? /\bmtu (\d+)/.exec(outputOf('ifconfig', [name]) ?? '')?.[1];
  if (mtu === undefined) throw new SystemError('ENOTSUP');
  return Number(mtu);
}

/** Null for an interface that has none, such as the loopback. */
export function hardwareAddressOf({ addresses: [{ mac }] }: HostInterface): number[] | null {
  return mac === NO_HARDWARE_ADDRESS ? null : mac.split(':').map((digits) => parseInt(digits, 16));
}
