import { SyncVariable } from '../../../instrumentation/events/holder.js';
import type { JavaThread } from '../../threads/java-thread.js';

/** What a thread did before it sent something happens before what follows the receipt. */
export function sentBy(sender: JavaThread | null): SyncVariable | null {
  if (sender === null) return null;
  const sending = new SyncVariable('message', null);
  sender.vm.sync.release(sender, sending);
  return sending;
}

export function received(receiver: JavaThread, sending: SyncVariable | null): void {
  if (sending !== null) receiver.vm.sync.acquire(receiver, sending);
}

interface Piece {
  bytes: Uint8Array;
  /** Each piece has its own, so that a reader is not ordered after sends that it has yet to read. */
  readonly sending: SyncVariable | null;
}

/** Bytes that have arrived and are yet to be read. */
export class Inbox {
  size = 0;
  /** No more will come. */
  ended = false;
  private ending: SyncVariable | null = null;
  private pieces: Piece[] = [];
  private first = 0;
  private keepsUrgent = false;
  /** The last urgent byte while it is not wanted, and the empty piece that keeps its place. */
  private urgent: { readonly bytes: Uint8Array; readonly piece: Piece } | null = null;

  /** Keeps the bytes. The sender is null for what comes from outside. */
  add(bytes: Uint8Array, sender: JavaThread | null): void {
    this.pieces.push({ bytes, sending: sentBy(sender) });
    this.size += bytes.length;
  }

  /** TCP's urgent data is dropped, unless the receiver asks for it before reading past its place. */
  addUrgent(bytes: Uint8Array, sender: JavaThread | null): void {
    if (this.keepsUrgent) return this.add(bytes, sender);
    this.urgent = { bytes, piece: { bytes: new Uint8Array(0), sending: sentBy(sender) } };
    this.pieces.push(this.urgent.piece);
  }

  keepUrgent(keeps: boolean): void {
    const { urgent } = this;
    this.keepsUrgent = keeps;
    if (!keeps || urgent === null) return;
    this.urgent = null;
    if (!this.pieces.includes(urgent.piece, this.first)) return;
    urgent.piece.bytes = urgent.bytes;
    this.size += urgent.bytes.length;
  }

  end(sender: JavaThread | null): void {
    if (!this.ended) this.ending = sentBy(sender);
    this.ended = true;
  }

  /** Returns how many bytes it moved into the target. The receiver is null for a subprocess. */
  take(target: Uint8Array, receiver: JavaThread | null): number {
    if (this.size === 0 && receiver !== null) received(receiver, this.ending);
    let count = 0;
    while (count < target.length && this.first < this.pieces.length) {
      const piece = this.pieces[this.first];
      const part = piece.bytes.subarray(0, target.length - count);
      if (receiver !== null && part.length > 0) received(receiver, piece.sending);
      target.set(part, count);
      count += part.length;
      piece.bytes = piece.bytes.subarray(part.length);
      if (piece.bytes.length === 0) this.first++;
    }
    this.size -= count;
    this.dropReadPieces();
    return count;
  }

  /** Only once they are the greater part, so that each piece is moved a constant number of times. */
  private dropReadPieces(): void {
    if (2 * this.first < this.pieces.length) return;
    this.pieces = this.pieces.slice(this.first);
    this.first = 0;
  }
}
