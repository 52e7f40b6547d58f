/** Converts between the JDK's descriptors and addresses, and the VM's channels and endpoints. */
import type { HeapObject } from '../../heap/heap-object.js';
import { construct, type Env, type Task } from '../../task.js';
import { DescriptorTable } from '../descriptor-table.js';
import { SystemError } from '../errno.js';
import type { Endpoint } from './addresses.js';
import { Channel } from './channel.js';
import { StreamSocket } from './stream-socket.js';
import { TcpSocket } from './tcp-socket.js';
import { UdpSocket } from './udp-socket.js';

export type ChannelType<T extends Channel> = abstract new (...args: never[]) => T;

/** Takes a `FileDescriptor` or its number. */
export function channelOf<T extends Channel>(
  { vm }: Env,
  descriptor: HeapObject | number,
  type: ChannelType<T>,
): T {
  const number = typeof descriptor === 'number' ? descriptor : (descriptor.$fd as number);
  const file = vm.service(DescriptorTable).get(number);
  if (!(file instanceof type)) throw new SystemError('ENOTSOCK');
  return file;
}

export function socketOf(env: Env, descriptor: HeapObject | number): StreamSocket | UdpSocket {
  const channel = channelOf(env, descriptor, Channel);
  return channel instanceof UdpSocket ? channel : channelOf(env, descriptor, StreamSocket);
}

export function inetSocketOf(env: Env, descriptor: HeapObject): TcpSocket | UdpSocket {
  const channel = channelOf(env, descriptor, Channel);
  return channel instanceof UdpSocket ? channel : channelOf(env, descriptor, TcpSocket);
}

export function isInet4(inetAddress: HeapObject): boolean {
  return inetAddress.cls.name === 'java/net/Inet4Address';
}

export function dottedOf(inetAddress: HeapObject): string {
  if (!isInet4(inetAddress)) throw new SystemError('EAFNOSUPPORT');
  return dottedOfBits((inetAddress.$holder as HeapObject).$address as number);
}

export function dottedOfBits(bits: number): string {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(bits);
  return bytes.join('.');
}

export function bytesOfAddress(dotted: string): Buffer {
  return Buffer.from(dotted.split('.').map(Number));
}

export function newInetAddress(env: Env, dotted: string): Task<HeapObject> {
  const bits = bytesOfAddress(dotted).readInt32BE();
  return construct(env, 'java/net/Inet4Address', '(Ljava/lang/String;I)V', null, bits);
}

export function* newSocketAddress(env: Env, { address, port }: Endpoint): Task<HeapObject> {
  const host = yield* newInetAddress(env, address);
  return yield* construct(
    env,
    'java/net/InetSocketAddress',
    '(Ljava/net/InetAddress;I)V',
    host,
    port,
  );
}
