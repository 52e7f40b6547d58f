/**
 * Tells which exit status is a program's usual one. That is 0 if any schedule gives it, and otherwise
 * the most frequent among the first few. The first schedule may well be the odd one.
 */
import type { Schedule } from '../detectors/findings.js';
import type { ScheduleSettings } from '../vm/search/repeatable.js';
import type { Stretch } from './followers.js';

/** So many schedules decide between statuses other than 0. */
const QUORUM = 12;

/** All that it takes to run a schedule again, later in the search. */
export interface EarlierSchedule {
  readonly origin: Pick<Schedule, 'number' | 'strategy'>;
  readonly stretches: readonly Stretch[];
  readonly settings: ScheduleSettings;
  readonly racyAccesses: readonly string[];
}

export class ExitStatuses {
  usual: number | undefined;
  private readonly counts = new Map<number, number>();
  private total = 0;
  /** The first schedule to give each status, of those that were not taken for a failure. */
  private readonly examples = new Map<number, EarlierSchedule>();

  add(status: number, example: () => EarlierSchedule): void {
    this.counts.set(status, (this.counts.get(status) ?? 0) + 1);
    if (status === 0) this.usual = 0;
    else if (!this.examples.has(status)) this.examples.set(status, example());
    if (++this.total >= QUORUM) this.decide();
  }

  /** For a search that ends before the quorum. */
  decide(): void {
    this.usual ??= [...this.counts].sort(([, a], [, b]) => b - a).at(0)?.[0];
  }

  /** The schedules that have turned out to be odd since they were run. Each is returned once. */
  takeOdd(): EarlierSchedule[] {
    if (this.usual === undefined) return [];
    const odd = [...this.examples].filter(([status]) => status !== this.usual);
    for (const [status] of odd) this.examples.delete(status);
    return odd.map(([, schedule]) => schedule);
  }
}
