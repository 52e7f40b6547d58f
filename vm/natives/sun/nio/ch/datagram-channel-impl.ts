import type { HeapObject } from '../../../../heap/heap-object.js';
import { readOffHeap, wroteOffHeap } from '../../../../heap/off-heap-checks.js';
import { type Endpoint, UNBOUND } from '../../../../os/channels/addresses.js';
import { bytesOfAddress, channelOf } from '../../../../os/channels/java-channels.js';
import { UdpSocket } from '../../../../os/channels/udp-socket.js';
import { throwingSocketException } from '../../../../os/exceptions.js';
import { countOrStatus } from '../../../../os/io-status.js';
import type { Env, Task } from '../../../../task.js';
import { type NativeClass, nothingToDo } from '../../../native.js';

/** `sockaddr_in` and `sockaddr_in6`. The JDK asks for their layout, so Linux's serves every library. */
const LAYOUT = {
  AFINET: 2,
  AFINET6: 10,
  sizeofSockAddr4: 16,
  sizeofSockAddr6: 28,
  sizeofFamily: 2,
  offsetFamily: 0,
  offsetSin4Port: 2,
  offsetSin4Addr: 4,
  offsetSin6Port: 2,
  offsetSin6FlowInfo: 4,
  offsetSin6Addr: 8,
  offsetSin6ScopeId: 24,
};
const ADDRESS_BYTES = 4;

function endpointAt({ vm }: Env, pointer: bigint): Endpoint {
  const bytes = vm.memory.bytes(pointer, LAYOUT.sizeofSockAddr4);
  const address = bytes.subarray(LAYOUT.offsetSin4Addr, LAYOUT.offsetSin4Addr + ADDRESS_BYTES);
  return { address: address.join('.'), port: bytes.readUInt16BE(LAYOUT.offsetSin4Port) };
}

function storeEndpoint({ vm }: Env, pointer: bigint, { address, port }: Endpoint): void {
  const bytes = vm.memory.bytes(pointer, LAYOUT.sizeofSockAddr4);
  bytes.writeUInt16LE(LAYOUT.AFINET, LAYOUT.offsetFamily);
  bytes.writeUInt16BE(port, LAYOUT.offsetSin4Port);
  bytes.set(bytesOfAddress(address), LAYOUT.offsetSin4Addr);
}

function* receive(env: Env, socket: UdpSocket, target: Buffer, sender: bigint): Task<number> {
  const { bytes, from } = yield* socket.receive(env);
  const fitting = bytes.subarray(0, target.length);
  target.set(fitting);
  storeEndpoint(env, sender, from);
  return fitting.length;
}

export const nativeSocketAddress: NativeClass = {
  className: 'sun/nio/ch/NativeSocketAddress',
  methods: Object.fromEntries(Object.entries(LAYOUT).map(([name, value]) => [name, () => value])),
};

export const datagramChannelImpl: NativeClass = {
  className: 'sun/nio/ch/DatagramChannelImpl',
  methods: throwingSocketException({
    disconnect0: (env, descriptor: HeapObject) =>
      void (channelOf(env, descriptor, UdpSocket).remote = UNBOUND),

    *receive0(env, descriptor: HeapObject, address: bigint, limit: number, sender: bigint) {
      const socket = channelOf(env, descriptor, UdpSocket);
      const target = env.vm.memory.bytes(address, limit);
      return wroteOffHeap(env, address, yield* countOrStatus(receive(env, socket, target, sender)));
    },

    send0: (env, descriptor: HeapObject, address: bigint, count: number, to: bigint) =>
      channelOf(env, descriptor, UdpSocket).sendTo(
        env,
        readOffHeap(env, address, count),
        endpointAt(env, to),
      ),
  }),
};

export const datagramPacket: NativeClass = {
  className: 'java/net/DatagramPacket',
  methods: { init: nothingToDo },
};
