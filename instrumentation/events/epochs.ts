/**
 * An epoch names one span of one thread: what the thread does between two releases.
 *
 * FastTrack packs a thread id and a clock into a word, which caps both. Here a thread draws its
 * epochs from blocks of consecutive numbers, handed out in rising order. So an epoch is its own
 * clock value, its block tells its thread, and it stays a small integer for the first 2^31 spans
 * of a run and an exact double after that. Epoch 0 belongs to no thread and precedes everything.
 */
import type { ThreadRecord } from './thread-record.js';

declare const brand: unique symbol;

/**
 * The brands keep an epoch and a thread's id from being taken for each other. A plain number passes
 * as either, since a detector's author reads both from untyped shadow words.
 */
export type Epoch = number & { readonly [brand]?: 'epoch' };
export type ThreadId = number & { readonly [brand]?: 'thread' };

const BLOCK_BITS = 10;
const BLOCK_SIZE = 1 << BLOCK_BITS;
const MAX_INT32 = 0x7fffffff;

function blockOf(epoch: Epoch): number {
  return epoch <= MAX_INT32 ? epoch >> BLOCK_BITS : Math.floor(epoch / BLOCK_SIZE);
}

/** If so, both are of one thread. It is quicker than asking whose they are, and exact below 2^32. */
export function inOneBlock(a: number, b: number): boolean {
  return (a ^ b) >>> BLOCK_BITS === 0;
}

export class Epochs {
  private readonly threads: ThreadRecord[] = [];
  private owners: Int32Array;
  private nextBlock: number;

  /** A test can start near the end of the small integers. */
  constructor(firstEpoch = BLOCK_SIZE) {
    this.nextBlock = Math.ceil(firstEpoch / BLOCK_SIZE);
    this.owners = new Int32Array(this.nextBlock + BLOCK_SIZE);
  }

  /** Gives a new thread its id and its first epoch. */
  register(thread: ThreadRecord): void {
    thread.id = this.threads.push(thread);
    this.startBlock(thread);
  }

  advance(thread: ThreadRecord): void {
    // A bitwise operator works modulo 2^32, which keeps the low bits of a larger epoch too.
    if ((++thread.epoch & (BLOCK_SIZE - 1)) === 0) this.startBlock(thread);
  }

  threadIdOf(epoch: Epoch): ThreadId {
    return this.owners[blockOf(epoch)];
  }

  threadOf(epoch: Epoch): ThreadRecord {
    return this.threads[this.threadIdOf(epoch) - 1];
  }

  private startBlock(thread: ThreadRecord): void {
    if (this.nextBlock === this.owners.length) {
      const larger = new Int32Array(this.owners.length * 2);
      larger.set(this.owners);
      this.owners = larger;
    }
    this.owners[this.nextBlock] = thread.id;
    thread.epoch = this.nextBlock++ * BLOCK_SIZE;
  }
}
