import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { Random, RandomStream } from '../random.js';
import type { Choice, Scheduler, Slice } from './scheduler.js';

/** Slice lengths are spread evenly over their number of bits, between these bounds. */
const STEP_BITS = { least: 4, atFirst: 12, most: 22 };
const SYNCHRONIZATION_BITS = { least: 0, atFirst: 4, most: 16 };
/** The upper bounds rise by a bit after this many slices. */
const SLICES_PER_BIT = 200;

/**
 * Chooses uniformly. Slices start short, so that a small program's threads interleave finely, and
 * grow, so that a long run spends its time running.
 */
export class RandomScheduler implements Scheduler {
  private readonly random: Random;
  private slices = 0;

  constructor(seed: number) {
    this.random = new Random(seed, RandomStream.Schedule);
  }

  choose(_choice: Choice, candidates: readonly ThreadRecord[]): number {
    return this.random.below(candidates.length);
  }

  slice(): Slice {
    this.slices++;
    return { steps: this.length(STEP_BITS), synchronizations: this.length(SYNCHRONIZATION_BITS) };
  }

  private length({ least, atFirst, most }: typeof STEP_BITS): number {
    const limit = Math.min(most, atFirst + Math.floor(this.slices / SLICES_PER_BIT));
    const bits = least + this.random.below(limit - least + 1);
    return 1 + this.random.below(1 << bits);
  }
}
