import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';

/** Who runs next, whom `notify` wakes, and who is offered a contended monitor. */
export type Choice = 'run' | 'notify' | 'monitor';

/** A thread is preempted when either budget is spent. Both are at least 1. */
export interface Slice {
  /** Backward branches. */
  readonly steps: number;
  /** Monitor entries, volatile and atomic accesses, and thread starts. */
  readonly synchronizations: number;
}

/** Makes every choice that Java leaves open. It must be fair in the end, or spinning threads hang. */
export interface Scheduler {
  /** An index into `candidates`, of which there are at least two. */
  choose(choice: Choice, candidates: readonly ThreadRecord[]): number;
  /** How long the chosen thread runs, while others could run too. */
  /** `work` is what all threads have done so far, in virtual nanoseconds. */
  slice(work: number): Slice;
  /**
   * The threads begin something new: one has started or been woken for work, or has come to code
   * that never ran before. Returns whether the running thread's slice is to be drawn again.
   */
  beginWork(isNewCode: boolean): boolean;
}
