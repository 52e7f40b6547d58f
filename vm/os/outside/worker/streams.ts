import type net from 'node:net';
import { isSystemError } from '../../errno.js';
import type { OutsideEvent, Post } from '../protocol.js';

export function failure(id: number, error: unknown): OutsideEvent {
  return { type: 'failed', id, code: isSystemError(error) ? error.code : 'EIO' };
}

/** The open connections, and the pipes to subprocesses, which Node makes sockets too. */
export class Streams {
  private readonly sockets = new Map<number, net.Socket>();
  private readonly unfinishedWrites = new Set<Promise<void>>();

  constructor(private readonly post: Post) {}

  add(id: number, socket: net.Socket): void {
    this.sockets.set(id, socket);
    // A copy, because posting a view sends the whole buffer behind it.
    socket.on('data', (bytes) => this.post({ type: 'data', id, bytes: new Uint8Array(bytes) }));
    socket.on('end', () => this.post({ type: 'ended', id }));
    socket.on('error', (error) => this.post(failure(id, error)));
    socket.on('close', () => this.sockets.delete(id));
  }

  write(id: number, bytes: Uint8Array): void {
    const socket = this.sockets.get(id);
    if (!socket?.writable) return this.post({ type: 'failed', id, code: 'EPIPE' });
    const written = new Promise<void>((resolve) => socket.write(bytes, () => resolve()));
    this.track(written.then(() => this.post({ type: 'written', id, count: bytes.length })));
  }

  /** Makes `flush` wait for a write. */
  track(write: Promise<void>): void {
    this.unfinishedWrites.add(write);
    void write.then(() => this.unfinishedWrites.delete(write));
  }

  control(id: number, action: 'end' | 'pause' | 'resume'): void {
    this.sockets.get(id)?.[action]();
  }

  close(id: number, abruptly: boolean): void {
    const socket = this.sockets.get(id);
    if (socket === undefined) return;
    if (socket.connecting) socket.destroy();
    // Only TCP has a reset, and only its sockets have a port.
    else if (abruptly && socket.writable && socket.localPort) socket.resetAndDestroy();
    else socket.destroySoon();
  }

  async flush(): Promise<void> {
    await Promise.all(this.unfinishedWrites);
  }
}
