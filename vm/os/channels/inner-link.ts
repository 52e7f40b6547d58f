import { notifyWatchers } from '../../threads/io-waits.js';
import type { JavaThread } from '../../threads/java-thread.js';
import { Link } from './link.js';

export type LinkKind = 'pipe' | 'socket' | 'unix-socket';

/** About what Linux buffers. A program may rely on it to write before anyone reads. */
const CAPACITY: Readonly<Record<LinkKind, number>> = {
  pipe: 1 << 16,
  socket: 4 << 20,
  'unix-socket': 1 << 18,
};

/** A link whose other end is in the program too. It takes no real time, and is the same in every run. */
export class InnerLink extends Link {
  private peer: InnerLink = this;
  private isClosed = false;

  private constructor(private readonly kind: LinkKind) {
    super();
  }

  static pair(kind: LinkKind): [InnerLink, InnerLink] {
    const [a, b] = [new InnerLink(kind), new InnerLink(kind)];
    a.peer = b;
    b.peer = a;
    return [a, b];
  }

  reachesOutside(): boolean {
    return false;
  }

  room(): number {
    return CAPACITY[this.kind] - this.peer.inbox.size;
  }

  /** For a socket, closing with bytes unread is abrupt too. Only TCP lets its peer write once more. */
  close(closer: JavaThread | null, abruptly: boolean): void {
    this.isClosed = true;
    const isOrderly = this.kind === 'pipe' || (!abruptly && this.inbox.size === 0);
    if (isOrderly && this.kind === 'socket') this.peer.endInput(closer);
    else if (isOrderly) this.peer.breakOff(null, closer);
    else this.peer.breakOff(this.outputEnded ? null : 'ECONNRESET', closer);
  }

  /** TCP takes the first write to a closed socket, and only then learns that it is closed. */
  protected transmit(bytes: Uint8Array, sender: JavaThread | null): void {
    if (this.peer.isClosed) return this.breakOff(null, null);
    this.peer.inbox.add(bytes, sender);
    notifyWatchers(this.peer);
  }

  protected transmitUrgent(bytes: Uint8Array, sender: JavaThread): void {
    if (this.peer.isClosed) return this.breakOff(null, null);
    this.peer.inbox.addUrgent(bytes, sender);
    notifyWatchers(this.peer);
  }

  protected transmitEnd(sender: JavaThread | null): void {
    this.peer.endInput(sender);
  }

  protected drained(): void {
    notifyWatchers(this.peer);
  }
}
