/** The time that one search has, which holds inside a schedule too. */

/** A schedule may overrun the budget by this long, or by so many times the longest so far. */
const GRACE = { millis: 2000, times: 2 };
/** The same for the first, which loads and links what the others find ready. */
const FIRST_GRACE_MILLIS = 5000;
/** Whatever the budget, a schedule that takes so much longer than any other will never end. */
const ENDLESS = { millis: 20_000, times: 50 };
/**
 * Until a program's schedule has ended, a long one cannot be told from an endless one. So the first few
 * get these many milliseconds, and if none ends the program is taken to be long.
 */
const FIRST_TRIES = [20_000, 3000, 3000];
/** So much of the time is spent even on a search that seems settled: a rare order may come late. */
const FIRM_SHARE = 0.2;

export class TimeBudget {
  private cutCount = 0;
  private readonly deadline: number;
  private readonly firmUntil: number;
  private startedAt = 0;
  private longest: number | undefined;

  /** With `needsOneWhole`, the time is not over until some schedule has ended. */
  constructor(
    seconds: number,
    private readonly needsOneWhole: boolean,
  ) {
    this.deadline = performance.now() + seconds * 1000;
    this.firmUntil = performance.now() + FIRM_SHARE * seconds * 1000;
  }

  get mayBeSaved(): boolean {
    return performance.now() >= this.firmUntil;
  }

  get isOver(): boolean {
    return performance.now() >= this.deadline && (this.hasWhole || !this.needsOneWhole);
  }

  /** Whether any schedule has ended. */
  get hasWhole(): boolean {
    return this.longest !== undefined;
  }

  /** If schedules have been cut off, says so in a clause. */
  get shortfall(): string | undefined {
    if (this.cutCount === 0) return undefined;
    if (this.longest === undefined) return 'no schedule ended within its budget';
    return `${this.cutCount} of the schedules did not end in time, and may be endless`;
  }

  /** Returns the schedule's own deadline. */
  beginSchedule(): number {
    const { longest } = this;
    const now = (this.startedAt = performance.now());
    if (longest === undefined && this.needsOneWhole)
      return this.deadline === Infinity ? Infinity : now + (FIRST_TRIES[this.cutCount] ?? Infinity);
    const grace =
      longest === undefined ? FIRST_GRACE_MILLIS : Math.max(GRACE.millis, GRACE.times * longest);
    const endless = Math.max(ENDLESS.millis, ENDLESS.times * (longest ?? Infinity));
    return Math.min(Math.max(this.deadline, now + grace), now + endless);
  }

  endSchedule(): void {
    if (!this.hasWhole && this.needsOneWhole && this.cutCount === FIRST_TRIES.length)
      this.cutCount = 0;
    this.longest = Math.max(this.longest ?? 0, performance.now() - this.startedAt);
  }

  noteCut(): void {
    this.cutCount++;
  }
}
