import dgram from 'node:dgram';
import { ANY_ADDRESS, type Endpoint } from '../../channels/addresses.js';
import type { Membership } from '../../channels/memberships.js';
import type { MulticastRoute, Post } from '../protocol.js';
import { failure, type Streams } from './streams.js';

/** The host's UDP sockets. */
export class Datagrams {
  private readonly bound = new Map<number, dgram.Socket>();

  constructor(
    private readonly post: Post,
    private readonly streams: Streams,
  ) {}

  bind(id: number, at: Endpoint, isShared: boolean): void {
    const socket = dgram.createSocket(
      { type: 'udp4', reuseAddr: isShared },
      (bytes, { address, port }) =>
        this.post({ type: 'datagram', id, bytes: new Uint8Array(bytes), from: { address, port } }),
    );
    socket.on('error', (error) => {
      if (!this.bound.has(id)) socket.close();
      this.post(failure(id, error));
    });
    socket.bind(at.port, at.address, () => {
      this.bound.set(id, socket);
      this.post({ type: 'done', id, value: 0 });
    });
  }

  send(id: number, bytes: Uint8Array, to: Endpoint, route: MulticastRoute | null): void {
    const socket = this.bound.get(id) as dgram.Socket;
    if (route !== null) {
      socket.setMulticastInterface(route.interface);
      socket.setMulticastTTL(route.timeToLive);
      socket.setMulticastLoopback(route.loopsBack);
    }
    // A datagram may be lost without a word, so an error is dropped.
    this.streams.track(
      new Promise((resolve) => socket.send(bytes, to.port, to.address, () => resolve())),
    );
  }

  changeMembership(id: number, socketId: number, joins: boolean, membership: Membership): void {
    const socket = this.bound.get(socketId) as dgram.Socket;
    const { group, source, interface: through } = membership;
    if (source === ANY_ADDRESS) socket[joins ? 'addMembership' : 'dropMembership'](group, through);
    else if (joins) socket.addSourceSpecificMembership(source, group, through);
    else socket.dropSourceSpecificMembership(source, group, through);
    this.post({ type: 'done', id, value: 0 });
  }

  close(id: number): void {
    const socket = this.bound.get(id);
    this.bound.delete(id);
    // Node sends a datagram a tick later, and drops it if the socket is closed by then.
    if (socket !== undefined) process.nextTick(() => socket.close());
  }

  closeAll(): void {
    for (const id of this.bound.keys()) this.close(id);
  }
}
