/** Name lookups, as on a machine with only IPv4. The JDK parses literal addresses itself. */
import os from 'node:os';
import type { HeapObject } from '../../../heap/heap-object.js';
import type { ByteArray } from '../../../heap/java-array.js';
import { textOf } from '../../../heap/strings.js';
import { JavaError, nonNull } from '../../../java-error.js';
import { readRange } from '../../../os/array-ranges.js';
import { isThisMachine } from '../../../os/channels/addresses.js';
import { Poll } from '../../../os/channels/channel.js';
import { bytesOfAddress } from '../../../os/channels/java-channels.js';
import { TcpSocket } from '../../../os/channels/tcp-socket.js';
import { addressesOf, namesOf } from '../../../os/outside/name-lookups.js';
import { construct, type Env, type Task } from '../../../task.js';
import type { NativeClass } from '../../native.js';

const UNKNOWN_HOST = 'java/net/UnknownHostException';
const ECHO_PORT = 7;

function dottedIn(env: Env, bytes: ByteArray): string {
  return readRange(env, bytes, 0, bytes.length).join('.');
}

/** As the JDK does where it may not send a ping: a host that refuses the connection is there too. */
function* answersOnEchoPort(env: Env, address: string, millis: number): Task<boolean> {
  const socket = new TcpSocket(env.vm, false);
  try {
    socket.beginConnecting(env.thread, { address, port: ECHO_PORT });
    const hasEnded = (yield* socket.poll(env, Poll.out, millis)) !== 0;
    return hasEnded && [null, 'ECONNREFUSED'].includes(socket.link.failure);
  } finally {
    socket.close();
  }
}

export const inetAddressImplFactory: NativeClass = {
  className: 'java/net/InetAddressImplFactory',
  methods: { isIPv6Supported: () => false },
};

export const inet4AddressImpl: NativeClass = {
  className: 'java/net/Inet4AddressImpl',
  methods: {
    getLocalHostName: ({ vm }) => vm.strings.create(os.hostname()),

    *lookupAllHostAddr(env, _, host: HeapObject) {
      const name = textOf(nonNull(host));
      const answer = yield* addressesOf(env, name);
      if ('failure' in answer) {
        const reason = env.vm.platform.conventions.lookupFailures[answer.failure];
        throw new JavaError(UNKNOWN_HOST, `${name}: ${reason}`);
      }
      const found: HeapObject[] = [];
      for (const address of new Set(answer.found)) {
        const bytes = env.vm.heap.byteArrayOf(bytesOfAddress(address), env.place);
        found.push(
          yield* construct(env, 'java/net/Inet4Address', '(Ljava/lang/String;[B)V', host, bytes),
        );
      }
      return env.vm.heap.arrayOf('java/net/InetAddress', found, env.place);
    },

    *getHostByAddr(env, _, bytes: ByteArray) {
      const answer = yield* namesOf(env, dottedIn(env, bytes));
      if ('failure' in answer) throw new JavaError(UNKNOWN_HOST);
      return env.vm.strings.create(answer.found[0]);
    },

    *isReachable0(env, _, bytes: ByteArray, millis: number) {
      const address = dottedIn(env, bytes);
      return isThisMachine(address) || (yield* answersOnEchoPort(env, address, millis));
    },
  },
};
