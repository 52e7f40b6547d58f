import dgram from 'node:dgram';
import net from 'node:net';
import type { Endpoint } from '../../channels/addresses.js';
import type { Post } from '../protocol.js';
import { failure, type Streams } from './streams.js';

/** Java decides when each direction ends, and has already gathered what it writes. */
const AS_IN_JAVA = { allowHalfOpen: true, noDelay: true };

function localOf({ localAddress, localPort }: net.Socket): Endpoint {
  return { address: localAddress as string, port: localPort as number };
}

export class Sockets {
  private readonly bound = new Map<number, net.Server | dgram.Socket>();
  private lastAccepted = 0;

  constructor(
    private readonly post: Post,
    private readonly streams: Streams,
  ) {}

  listen(id: number, { address, port }: Endpoint): void {
    const server = net.createServer(AS_IN_JAVA, (socket) => this.accept(id, socket));
    server.on('error', (error) => this.post(failure(id, error)));
    server.listen({ host: address, port }, () => this.keep(id, server));
  }

  bindDatagram(id: number, at: Endpoint): void {
    const socket = dgram.createSocket('udp4', (bytes, { address, port }) =>
      this.post({ type: 'datagram', id, bytes: new Uint8Array(bytes), from: { address, port } }),
    );
    socket.on('error', (error) => {
      if (!this.bound.has(id)) socket.close();
      this.post(failure(id, error));
    });
    socket.bind(at.port, at.address, () => this.keep(id, socket));
  }

  sendDatagram(id: number, bytes: Uint8Array, { address, port }: Endpoint): void {
    const socket = this.bound.get(id) as dgram.Socket;
    // A datagram may be lost without a word, so an error is dropped.
    this.streams.track(
      new Promise((resolve) => socket.send(bytes, port, address, () => resolve())),
    );
  }

  connect(id: number, to: Endpoint, from: Endpoint | null): void {
    const source = from === null ? {} : { localAddress: from.address, localPort: from.port };
    const socket = net.connect({ host: to.address, port: to.port, ...source, ...AS_IN_JAVA });
    socket.on('connect', () => this.post({ type: 'connected', id, local: localOf(socket) }));
    this.streams.add(id, socket);
  }

  close(id: number): void {
    const socket = this.bound.get(id);
    this.bound.delete(id);
    // Node sends a datagram a tick later, and drops it if the socket is closed by then.
    if (socket instanceof dgram.Socket) process.nextTick(() => socket.close());
    else socket?.close();
  }

  closeAll(): void {
    for (const id of this.bound.keys()) this.close(id);
  }

  private keep(id: number, socket: net.Server | dgram.Socket): void {
    this.bound.set(id, socket);
    this.post({ type: 'done', id, value: 0 });
  }

  private accept(id: number, socket: net.Socket): void {
    const { remoteAddress: address, remotePort: port } = socket;
    // The client has reset the connection already.
    if (address === undefined || port === undefined) return void socket.destroy();
    const connection = --this.lastAccepted;
    this.post({
      type: 'accepted',
      id,
      connection,
      local: localOf(socket),
      remote: { address, port },
    });
    this.streams.add(connection, socket);
  }
}
