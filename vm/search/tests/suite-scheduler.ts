/** Schedules a suite's own run, which a search leaves at each concurrent test and comes back to. */
import type { ThreadRecord } from '../../../instrumentation/events/thread-record.js';
import type { Choice, Scheduler, Slice } from '../../threads/scheduler.js';

const SHORT_SLICE: Slice = { steps: 100, synchronizations: 1 };
const LONG_SLICE: Slice = { steps: 50_000, synchronizations: 5000 };

export class SuiteScheduler implements Scheduler {
  /** It runs first, in short slices. */
  hurried: ThreadRecord | null = null;
  /**
   * Threads take long turns. That is for a test which has been searched, and had better pass now: a
   * failure would leave its mark on the tests that follow.
   */
  isCalm = false;
  private lastId = 0;

  constructor(private readonly usual: Scheduler) {}

  choose(choice: Choice, candidates: readonly ThreadRecord[]): number {
    const hurried = this.hurried === null ? -1 : candidates.indexOf(this.hurried);
    if (hurried >= 0) return hurried;
    if (!this.isCalm) return this.usual.choose(choice, candidates);
    return choice === 'run' ? this.nextInTurn(candidates) : 0;
  }

  slice(work: number): Slice {
    if (this.hurried !== null) return SHORT_SLICE;
    return this.isCalm ? LONG_SLICE : this.usual.slice(work);
  }

  beginWork(isNewCode: boolean): boolean {
    return !this.isCalm && this.usual.beginWork(isNewCode);
  }

  private nextInTurn(candidates: readonly ThreadRecord[]): number {
    const turnOf = ({ id }: ThreadRecord): number => (id > this.lastId ? id : id + 2 ** 32);
    const next = candidates.reduce((a, b) => (turnOf(b) < turnOf(a) ? b : a));
    this.lastId = next.id;
    return candidates.indexOf(next);
  }
}
