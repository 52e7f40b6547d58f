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
  /** No schedule is begun after this long. */
  readonly maxSeconds: number;
  readonly keepGoing: boolean;
  readonly maxDelayMillis: number;
}

/** Only an exhaustive search can cover every schedule. */
export type Coverage = 'sample' | 'complete' | 'out-of-budget' | 'partial';
