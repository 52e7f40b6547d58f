import type { HeapObject } from '../../../../heap/heap-object.js';
import { type ByteArray, bytesOf, type ObjectArray } from '../../../../heap/java-array.js';
import { JavaError } from '../../../../java-error.js';
import { javaBytes } from '../../../../os/c-strings.js';
import { channelOf } from '../../../../os/channels/java-channels.js';
import { UnixSocket } from '../../../../os/channels/unix-socket.js';
import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { throwingSocketException } from '../../../../os/exceptions.js';
import { countOrStatus, DONE, IoStatus } from '../../../../os/io-status.js';
import type { Env, Task } from '../../../../task.js';
import type { NativeClass } from '../../../native.js';
import { connectionStatus } from './net.js';

function pathFor(socket: UnixSocket, path: ByteArray): string {
  if (path.length <= socket.maxPathBytes) return bytesOf(path).toString();
  throw new JavaError('java/net/SocketException', 'Unix domain path too long');
}

function* acceptInto(
  env: Env,
  server: UnixSocket,
  accepted: HeapObject,
  peers: ObjectArray,
): Task<number> {
  const socket = yield* server.accept(env);
  accepted.$fd = env.vm.service(DescriptorTable).add(socket);
  peers.data[0] = javaBytes(env, socket.remote);
  return DONE;
}

export const unixDomainSockets: NativeClass = {
  className: 'sun/nio/ch/UnixDomainSockets',
  methods: throwingSocketException({
    /** Whether the system has them. */
    init: () => true,
    socket0: ({ vm }) => vm.service(DescriptorTable).add(new UnixSocket(vm)),
    localAddress0: (env, descriptor: HeapObject) =>
      javaBytes(env, channelOf(env, descriptor, UnixSocket).local),

    bind0(env, descriptor: HeapObject, path: ByteArray) {
      const socket = channelOf(env, descriptor, UnixSocket);
      socket.bind(pathFor(socket, path));
    },

    *connect0(env, descriptor: HeapObject, path: ByteArray) {
      const socket = channelOf(env, descriptor, UnixSocket);
      if (socket.closed) return IoStatus.Interrupted;
      socket.beginConnecting(env.thread, pathFor(socket, path));
      return yield* connectionStatus(env, socket);
    },

    *accept0(env, descriptor: HeapObject, accepted: HeapObject, peers: ObjectArray) {
      const server = channelOf(env, descriptor, UnixSocket);
      return yield* countOrStatus(acceptInto(env, server, accepted, peers));
    },
  }),
};
