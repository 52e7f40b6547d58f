import { Unsupported } from '../../java-error.js';
import { notifyWatchers } from '../../threads/io-waits.js';
import type { JavaThread } from '../../threads/java-thread.js';
import type { Endpoint } from '../channels/addresses.js';
import { Link } from '../channels/link.js';
import type { Outside } from './outside.js';
import type { OutsideEvent, SocketAddress } from './protocol.js';

/** How much may wait in each direction, beside what the operating system holds. */
const BUFFER_BYTES = 1 << 20;

/** A link to another process. It orders nothing: what that process does with the bytes is unknown. */
export class OuterLink extends Link {
  private unsent = 0;
  private paused = false;
  private onConnected: ((local: Endpoint) => void) | undefined;

  constructor(
    private readonly outside: Outside,
    readonly id: number,
  ) {
    super();
    outside.active.add(id);
    outside.handle(id, (event) => this.hear(event));
  }

  connect(to: SocketAddress, from: Endpoint | null, onConnected?: (local: Endpoint) => void): void {
    this.connecting = true;
    this.onConnected = onConnected;
    this.outside.post({ type: 'connect', id: this.id, to, from });
  }

  reachesOutside(): boolean {
    return true;
  }

  room(): number {
    return BUFFER_BYTES - this.unsent;
  }

  close(_closer: JavaThread | null, abruptly: boolean): void {
    this.outside.close(this.id, abruptly ? 'reset' : 'close');
  }

  protected transmit(bytes: Uint8Array): void {
    this.unsent += bytes.length;
    this.outside.post({ type: 'write', id: this.id, bytes });
  }

  protected transmitUrgent(): void {
    throw new Unsupported('the program sends urgent data to another process, which Node cannot do');
  }

  protected transmitEnd(): void {
    this.outside.post({ type: 'end', id: this.id });
  }

  protected drained(): void {
    const isFull = this.inbox.size >= BUFFER_BYTES;
    if (isFull !== this.paused)
      this.outside.post({ type: isFull ? 'pause' : 'resume', id: this.id });
    this.paused = isFull;
  }

  private hear(event: OutsideEvent): void {
    if (event.type === 'connected') {
      this.connecting = false;
      this.onConnected?.(event.local);
    } else if (event.type === 'data') {
      this.inbox.add(event.bytes, null);
      this.drained();
    } else if (event.type === 'written') {
      this.unsent -= event.count;
    } else if (event.type === 'ended') {
      this.inbox.end(null);
    } else if (event.type === 'failed') {
      this.outside.active.delete(this.id);
      this.breakOff(event.code === 'EPIPE' ? null : event.code, null);
    }
    notifyWatchers(this);
  }
}
