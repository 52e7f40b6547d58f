import net from 'node:net';
import { type Endpoint, UNBOUND } from '../../channels/addresses.js';
import type { Post, SocketAddress } from '../protocol.js';
import { failure, type Streams } from './streams.js';

/** Java decides when each direction ends, and has already gathered what it writes. */
const AS_IN_JAVA = { allowHalfOpen: true, noDelay: true };

/** Node tells of no address for a Unix-domain socket. */
function localOf({ localAddress: address, localPort: port }: net.Socket): Endpoint {
  return address === undefined || port === undefined ? UNBOUND : { address, port };
}

function optionsFor(at: SocketAddress): { path: string } | { host: string; port: number } {
  return 'path' in at ? at : { host: at.address, port: at.port };
}

/** The host's TCP and Unix-domain sockets. */
export class Sockets {
  private readonly bound = new Map<number, net.Server>();
  private lastAccepted = 0;

  constructor(
    private readonly post: Post,
    private readonly streams: Streams,
  ) {}

  listen(id: number, at: SocketAddress): void {
    const server = net.createServer(AS_IN_JAVA, (socket) => this.accept(id, socket, 'path' in at));
    server.on('error', (error) => this.post(failure(id, error)));
    server.listen(optionsFor(at), () => {
      this.bound.set(id, server);
      this.post({ type: 'done', id, value: 0 });
    });
  }

  connect(id: number, to: SocketAddress, from: Endpoint | null): void {
    const source = from === null ? {} : { localAddress: from.address, localPort: from.port };
    const socket = net.connect({ ...optionsFor(to), ...source, ...AS_IN_JAVA });
    socket.on('connect', () => this.post({ type: 'connected', id, local: localOf(socket) }));
    this.streams.add(id, socket);
  }

  close(id: number): void {
    this.bound.get(id)?.close();
    this.bound.delete(id);
  }

  closeAll(): void {
    for (const id of this.bound.keys()) this.close(id);
  }

  private accept(id: number, socket: net.Socket, isUnix: boolean): void {
    const { address, port } = isUnix
      ? UNBOUND
      : { address: socket.remoteAddress, port: socket.remotePort };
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
