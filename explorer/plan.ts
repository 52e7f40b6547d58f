/** How a search is to go, and what it tells. These are plain data, to pass between threads. */

export const STRATEGY_NAMES = ['mixed', 'random', 'pct', 'pos', 'exhaustive'] as const;
export type StrategyName = (typeof STRATEGY_NAMES)[number];

export interface SearchPlan {
  readonly strategy: StrategyName;
  /** Schedules are numbered from 0 up to this. */
  readonly schedules: number;
  /** This search takes every `stride`th of them, from `first`. */
  readonly first: number;
  readonly stride: number;
  /** No schedule is begun after this long. The tests of a suite share it. */
  readonly maxSeconds: number;
  /** Whether that holds even if no schedule of the program has ended by then. */
  readonly isBudgetFirm?: boolean;
  /** Whether a test's search may end early, once its schedules reach no new order. */
  readonly stopsWhenSettled?: boolean;
  /**
   * Set for a suite, to search it test by test: `all` that have a second thread, or those `marked` for
   * it. Each has its own `schedules`, and `first` and `stride` then pick tests.
   */
  readonly tests?: 'all' | 'marked';
  /** False for all jobs but one, since each runs the whole suite. */
  readonly speaksForSuite?: boolean;
  readonly keepGoing: boolean;
  readonly maxDelayMillis: number;
}

export interface SearchedTest {
  /** `Class#method`. The invocations of one method count together. */
  readonly test: string;
  readonly schedules: number;
  /** Why it could not be searched, or not to the end of a schedule, in a clause. */
  readonly obstacle?: string;
}

/** Only an exhaustive search can cover every schedule. */
export type Coverage = 'sample' | 'complete' | 'out-of-budget' | 'partial';
