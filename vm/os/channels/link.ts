import { notifyWatchers } from '../../threads/io-waits.js';
import type { JavaThread } from '../../threads/java-thread.js';
import { type ErrorCode, SystemError } from '../errno.js';
import { Poll } from './channel.js';
import { Inbox } from './inbox.js';

/** One end of a stream of bytes in both directions: a connection, or a pipe. */
export abstract class Link {
  readonly inbox = new Inbox();
  /** Those of the channel that has this end. */
  watchers = new Set<() => void>();
  connecting = false;
  /** Why the link broke, until a call has reported it. */
  failure: ErrorCode | null = null;
  /** Whether a write fails. */
  protected outputEnded = false;

  abstract reachesOutside(): boolean;
  /** How many bytes may be written without waiting. */
  abstract room(): number;
  /** An abrupt end resets the connection, where an orderly one only ends its bytes. */
  abstract close(closer: JavaThread | null, abruptly: boolean): void;
  protected abstract transmit(bytes: Uint8Array, sender: JavaThread | null): void;
  protected abstract transmitUrgent(bytes: Uint8Array, sender: JavaThread): void;
  protected abstract transmitEnd(sender: JavaThread | null): void;
  /** There is more room in the inbox. */
  protected abstract drained(): void;

  readiness(): number {
    if (this.connecting) return 0;
    const { size, ended } = this.inbox;
    const input = size > 0 || ended ? Poll.in : 0;
    const output = this.outputEnded || this.room() > 0 ? Poll.out : 0;
    const hangUp = ended && this.outputEnded ? Poll.hangUp : 0;
    return input | output | hangUp | (this.failure === null ? 0 : Poll.error);
  }

  /** What arrived before a failure can still be read. */
  read(target: Uint8Array, receiver: JavaThread | null): number {
    if (this.inbox.size === 0) this.reportFailure();
    const count = this.inbox.take(target, receiver);
    this.drained();
    return count;
  }

  write(bytes: Uint8Array, sender: JavaThread | null): number {
    this.checkWritable();
    const taken = new Uint8Array(bytes.subarray(0, this.room()));
    if (taken.length > 0) this.transmit(taken, sender);
    return taken.length;
  }

  writeUrgent(byte: number, sender: JavaThread): void {
    this.checkWritable();
    this.transmitUrgent(Uint8Array.of(byte), sender);
  }

  /** Whether urgent data is read with the other bytes, as `SO_OOBINLINE` asks. */
  keepUrgentData(keeps: boolean): void {
    const { size } = this.inbox;
    this.inbox.keepUrgent(keeps);
    if (this.inbox.size > size) notifyWatchers(this);
  }

  endInput(sender: JavaThread | null): void {
    this.inbox.end(sender);
    notifyWatchers(this);
  }

  endOutput(sender: JavaThread | null): void {
    if (!this.outputEnded) this.transmitEnd(sender);
    this.outputEnded = true;
    notifyWatchers(this);
  }

  reportFailure(): void {
    const { failure } = this;
    this.failure = null;
    if (failure !== null) throw new SystemError(failure);
  }

  /** Nothing more can be sent or will arrive. */
  protected breakOff(failure: ErrorCode | null, sender: JavaThread | null): void {
    this.failure = failure;
    this.connecting = false;
    this.outputEnded = true;
    this.endInput(sender);
  }

  private checkWritable(): void {
    this.reportFailure();
    if (this.outputEnded) throw new SystemError('EPIPE');
  }
}
