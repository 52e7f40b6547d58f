import { CURRENT_EDITION, Edition } from '../../instrumentation/events/edition.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { Random, RandomStream } from '../random.js';
import type { Choice, Scheduler, Slice } from './scheduler.js';

/** Slice lengths are spread evenly over their number of bits, between these bounds. */
const STEP_BITS = { least: 4, atFirst: 12, most: 22 };
const SYNCHRONIZATION_BITS = { least: 0, atFirst: 4, most: 16 };

/** After so many of the shortest slices, the upper bounds rise by a bit every so many more. */
interface Growth {
  readonly shortSlices: number;
  readonly slicesPerBit: number;
}

const FIRST_EDITION_GROWTH: Growth = { shortSlices: 200, slicesPerBit: 200 };
const GROWTH: Growth = { shortSlices: 1024, slicesPerBit: 4 };
/** Where the same code has been switched this often, work starts with fewer. */
const MANY_SLICES = 200_000;
const REPEATED_GROWTH: Growth = { shortSlices: 48, slicesPerBit: 4 };
/**
 * What hides a race is the order of synchronizations, and a switch between two of them only makes
 * shadows change hands. So the bound on steps also rises with the work since new code last ran.
 */
const WORK_PER_BIT = 500_000;

/**
 * Chooses uniformly. Slices are short whenever the threads begin something new, so that they
 * interleave finely, and grow while the same work goes on, so that a long computation spends its
 * time running. In the first edition they only grow.
 */
export class RandomScheduler implements Scheduler {
  private readonly random: Random;
  /** Since the work began. */
  private slices = 0;
  private slicesSinceNewCode = 0;
  private workAtNewCode = 0;

  constructor(
    seed: number,
    private readonly edition = CURRENT_EDITION,
  ) {
    this.random = new Random(seed, RandomStream.Schedule);
  }

  choose(_choice: Choice, candidates: readonly ThreadRecord[]): number {
    return this.random.below(candidates.length);
  }

  slice(work: number): Slice {
    this.slices++;
    if (this.slicesSinceNewCode++ === 0) this.workAtNewCode = work;
    const grown = this.grownBits();
    const computed = this.edition < Edition.Third ? 0 : (work - this.workAtNewCode) / WORK_PER_BIT;
    return {
      steps: this.length(STEP_BITS, Math.max(grown, Math.floor(computed))),
      synchronizations: this.length(SYNCHRONIZATION_BITS, grown),
    };
  }

  beginWork(isNewCode: boolean): boolean {
    if (this.edition === Edition.First) return false;
    const hadGrown = this.grownBits() > 0;
    this.slices = 0;
    if (isNewCode) this.slicesSinceNewCode = 0;
    return hadGrown;
  }

  private growth(): Growth {
    if (this.edition === Edition.First) return FIRST_EDITION_GROWTH;
    return this.slicesSinceNewCode < MANY_SLICES ? GROWTH : REPEATED_GROWTH;
  }

  private grownBits(): number {
    const { shortSlices, slicesPerBit } = this.growth();
    if (this.slices < shortSlices) return 0;
    return 1 + Math.floor((this.slices - shortSlices) / slicesPerBit);
  }

  private length({ least, atFirst, most }: typeof STEP_BITS, grownBits: number): number {
    const limit = Math.min(most, atFirst + grownBits);
    const bits = least + this.random.below(limit - least + 1);
    return 1 + this.random.below(1 << bits);
  }
}
