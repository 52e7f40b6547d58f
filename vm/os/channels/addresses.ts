/** IPv4 addresses, in dotted form. */
import os from 'node:os';

export interface Endpoint {
  readonly address: string;
  readonly port: number;
}

export const ANY_ADDRESS = '0.0.0.0';
export const LOOPBACK = '127.0.0.1';
export const UNBOUND: Endpoint = { address: ANY_ADDRESS, port: 0 };

function isLoopback(address: string): boolean {
  return address.startsWith('127.');
}

export function isMulticast(address: string): boolean {
  const first = parseInt(address, 10);
  return first >= 224 && first <= 239;
}

export function isThisMachine(address: string): boolean {
  if (address === ANY_ADDRESS || isLoopback(address)) return true;
  return Object.values(os.networkInterfaces()).some((all) =>
    all?.some((each) => each.address === address),
  );
}

/** To connect or send to the wildcard is to do so to this machine. */
export function destinationOf({ address, port }: Endpoint): Endpoint {
  return { address: address === ANY_ADDRESS ? LOOPBACK : address, port };
}

/** The address of this machine that others most likely see. */
export function outwardAddress(): string {
  const all = Object.values(os.networkInterfaces()).flatMap((addresses) => addresses ?? []);
  return all.find(({ family, internal }) => family === 'IPv4' && !internal)?.address ?? LOOPBACK;
}

/** How a socket that is bound to `local` appears to an address of this machine. */
export function sourceOf(local: Endpoint, destination: Endpoint): Endpoint {
  if (local.address !== ANY_ADDRESS) return local;
  return { ...local, address: isLoopback(destination.address) ? LOOPBACK : destination.address };
}
