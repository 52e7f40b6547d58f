/**
 * Memory outside the Java heap, for `Unsafe` and direct buffers. The high word of an address picks
 * a block and the low word is an offset into it, so addresses are the same in every run.
 */
import { JavaError, Unsupported } from '../java-error.js';
import { highWord, lowWord, toBigInt } from './values.js';

const MAX_BLOCK_BYTES = 2 ** 32 - 1;

export class NativeMemory {
  private readonly blocks = new Map<number, Buffer>();
  private nextBlock = 1;

  allocate(bytes: number): bigint {
    if (bytes > MAX_BLOCK_BYTES) {
      throw new JavaError('java/lang/OutOfMemoryError', `Unable to allocate ${bytes} bytes`);
    }
    return this.register(Buffer.alloc(bytes));
  }

  /** Gives an existing buffer an address. */
  register(block: Buffer): bigint {
    this.blocks.set(this.nextBlock, block);
    return toBigInt(0, this.nextBlock++);
  }

  free(address: bigint): void {
    this.blocks.delete(highWord(address));
  }

  /** The block that holds `length` bytes at an address. HotSpot would crash where this throws. */
  block(low: number, high: number, length: number): Buffer {
    const block = this.blocks.get(high);
    if (block === undefined || (low >>> 0) + length > block.length) {
      throw new Unsupported(`the program accessed native memory that is not allocated`);
    }
    return block;
  }

  /** The bytes at an address, shared with it: `length` of them, or all up to the block's end. */
  bytes(address: bigint, length?: number): Buffer {
    const start = lowWord(address) >>> 0;
    const block = this.block(start, highWord(address), length ?? 0);
    return block.subarray(start, length === undefined ? undefined : start + length);
  }
}
