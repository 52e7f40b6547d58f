/**
 * Shares a search's time among the tests of a suite. They come one by one, and how many will have a
 * second thread is not known, so that is estimated. What one test leaves unused goes to the later ones.
 */

/** Concurrent tests come in classes, so the first tests say little. At least this share of the later ones is expected. */
const LEAST_SHARE = 0.5;
/** A large suite may as well have only a few, so no test is held back for more than so many. */
const MOST_EXPECTED = 50;
/** Even past the budget, a test gets some schedules. */
const LEAST_SECONDS = 0.2;

export interface SuiteExtent {
  /** About how many tests there are, how many have ended, and how many have had a second thread. */
  readonly total: number;
  readonly ended: number;
  readonly concurrent: number;
}

/** The concurrent tests that are yet to come, by Laplace's rule. Parameters make a suite larger than it looks. */
function expectedLater({ total, ended, concurrent }: SuiteExtent): number {
  const later = Math.max(total - ended - 1, ended < total ? 0 : ended / 4);
  return later * Math.min(1, Math.max(LEAST_SHARE, (concurrent + 1) / (ended + 2)));
}

export class SharedBudget {
  /** This job searches one test in `stride`. */
  constructor(
    private secondsLeft: number,
    private readonly stride: number,
  ) {}

  offer(extent: SuiteExtent): number {
    const later = Math.min(MOST_EXPECTED, expectedLater(extent) / this.stride);
    return Math.max(LEAST_SECONDS, this.secondsLeft / (1 + later));
  }

  spend(seconds: number): void {
    this.secondsLeft -= seconds;
  }
}
