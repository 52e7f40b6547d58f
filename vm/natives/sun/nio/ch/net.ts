/** The system calls of sockets, as on a machine with only IPv4. */
import type { HeapObject } from '../../../../heap/heap-object.js';
import type { ObjectArray } from '../../../../heap/java-array.js';
import { destinationOf } from '../../../../os/channels/addresses.js';
import { Channel, Poll } from '../../../../os/channels/channel.js';
import {
  channelOf,
  dottedOf,
  inetSocketOf,
  newInetAddress,
  newSocketAddress,
  socketOf,
} from '../../../../os/channels/java-channels.js';
import type { SocketOption } from '../../../../os/channels/socket-options.js';
import { StreamChannel } from '../../../../os/channels/stream-channel.js';
import { StreamSocket } from '../../../../os/channels/stream-socket.js';
import { TcpSocket } from '../../../../os/channels/tcp-socket.js';
import { UdpSocket } from '../../../../os/channels/udp-socket.js';
import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { succeeds, SystemError } from '../../../../os/errno.js';
import { throwingSocketException } from '../../../../os/exceptions.js';
import { countOrStatus, DONE, IoStatus } from '../../../../os/io-status.js';
import type { Env, Task } from '../../../../task.js';
import { type NativeClass, type NativeFunctions, nothingToDo } from '../../../native.js';
import { MULTICAST } from './multicast.js';

const Shutdown = { input: 0, output: 1 };
/** Only Windows has an exclusive bind. */
const NO_EXCLUSIVE_BIND = -1;

function optionOf({ vm }: Env, level: number, number: number): SocketOption {
  const option = vm.platform.conventions.socketOptions[`${level}:${number}`];
  if (option === undefined) throw new SystemError('ENOPROTOOPT');
  return option;
}

function* connected(env: Env, socket: StreamSocket): Task<number> {
  yield* socket.finishConnecting(env);
  return DONE;
}

/** `DONE`, or the status that tells the JDK to try again. */
export function connectionStatus(env: Env, socket: StreamSocket): Task<number> {
  return countOrStatus(connected(env, socket));
}

function* acceptInto(
  env: Env,
  server: TcpSocket,
  accepted: HeapObject,
  peers: ObjectArray,
): Task<number> {
  const socket = yield* server.accept(env);
  accepted.$fd = env.vm.service(DescriptorTable).add(socket);
  peers.data[0] = yield* newSocketAddress(env, socket.remote);
  return DONE;
}

const PLATFORM: NativeFunctions = {
  initIDs: nothingToDo,
  isIPv6Available0: () => false,
  isReusePortAvailable0: () => false,
  isExclusiveBindAvailable: () => NO_EXCLUSIVE_BIND,
  shouldShutdownWriteBeforeClose0: () => false,
  pollinValue: () => Poll.in,
  polloutValue: () => Poll.out,
  pollconnValue: () => Poll.out,
  pollerrValue: () => Poll.error,
  pollhupValue: () => Poll.hangUp,
  pollnvalValue: () => Poll.invalid,
};

const CONNECTIONS: NativeFunctions = {
  /** The JDK asks to reuse the address for exactly the sockets that will listen. */
  socket0({ vm }, _preferIpv6: boolean, isStream: boolean, isServer: boolean) {
    const socket = isStream ? new TcpSocket(vm, isServer) : new UdpSocket(vm);
    socket.options.SO_REUSEADDR = Number(isServer);
    return vm.service(DescriptorTable).add(socket);
  },

  bind0(
    env,
    descriptor: HeapObject,
    _preferIpv6: boolean,
    _exclusive: boolean,
    host: HeapObject,
    port: number,
  ) {
    inetSocketOf(env, descriptor).bind({ address: dottedOf(host), port });
  },

  listen: (env, descriptor: HeapObject) => channelOf(env, descriptor, StreamSocket).listen(),

  *accept(env, descriptor: HeapObject, accepted: HeapObject, peers: ObjectArray) {
    return yield* countOrStatus(
      acceptInto(env, channelOf(env, descriptor, TcpSocket), accepted, peers),
    );
  },

  *connect0(env, _preferIpv6: boolean, descriptor: HeapObject, host: HeapObject, port: number) {
    const socket = inetSocketOf(env, descriptor);
    const remote = { address: dottedOf(host), port };
    if (socket instanceof UdpSocket) {
      socket.remote = destinationOf(remote);
      return DONE;
    }
    if (socket.closed) return IoStatus.Interrupted;
    socket.beginConnecting(env.thread, remote);
    // As on Linux, a call that must not wait leaves even an instant outcome to `pollConnect`.
    return socket.blocking ? yield* connectionStatus(env, socket) : IoStatus.Unavailable;
  },

  *pollConnect(env, descriptor: HeapObject, millis: bigint) {
    const socket = channelOf(env, descriptor, StreamSocket);
    if ((yield* socket.poll(env, Poll.out, Number(millis))) === 0) return false;
    return (yield* connectionStatus(env, socket)) === DONE;
  },

  *poll(env, descriptor: HeapObject, wanted: number, millis: bigint) {
    return yield* channelOf(env, descriptor, Channel).poll(env, wanted, Number(millis));
  },

  /** Returns how many bytes were sent. */
  sendOOB(env, descriptor: HeapObject, byte: number) {
    channelOf(env, descriptor, StreamSocket).link.writeUrgent(byte, env.thread);
    return 1;
  },

  /** The JDK ignores that a socket is not connected. */
  shutdown(env, descriptor: HeapObject, how: number) {
    const socket = channelOf(env, descriptor, StreamChannel);
    if (how !== Shutdown.output) succeeds(() => socket.link.endInput(null));
    if (how !== Shutdown.input) succeeds(() => socket.link.endOutput(env.thread));
  },
};

const QUERIES: NativeFunctions = {
  available: (env, descriptor: HeapObject) => channelOf(env, descriptor, Channel).available(),
  localPort: (env, descriptor: HeapObject) => inetSocketOf(env, descriptor).local.port,
  remotePort: (env, descriptor: HeapObject) => inetSocketOf(env, descriptor).remote.port,

  *localInetAddress(env, descriptor: HeapObject) {
    return yield* newInetAddress(env, inetSocketOf(env, descriptor).local.address);
  },

  *remoteInetAddress(env, descriptor: HeapObject) {
    return yield* newInetAddress(env, inetSocketOf(env, descriptor).remote.address);
  },

  getIntOption0: (env, descriptor: HeapObject, _converts: boolean, level: number, name: number) =>
    socketOf(env, descriptor).options[optionOf(env, level, name)],
  setIntOption0: (
    env,
    descriptor: HeapObject,
    _converts: boolean,
    level: number,
    name: number,
    value: number,
  ) => socketOf(env, descriptor).setOption(optionOf(env, level, name), value),
};

export const net: NativeClass = {
  className: 'sun/nio/ch/Net',
  methods: {
    ...PLATFORM,
    ...throwingSocketException({ ...CONNECTIONS, ...QUERIES, ...MULTICAST }),
  },
};

export const asynchronousSocketChannel: NativeClass = {
  className: 'sun/nio/ch/UnixAsynchronousSocketChannelImpl',
  methods: throwingSocketException({
    checkConnect: (env, descriptor: number) =>
      channelOf(env, descriptor, TcpSocket).link.reportFailure(),
  }),
};
