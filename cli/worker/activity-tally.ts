/** Gathers what a run, or the schedules of a search, did that bears on how much a pass means. */
import type { TestProgress } from '../../instrumentation/events/test-progress.js';
import type { Activity } from '../../reports/run-report.js';

export class ActivityTally {
  private threads = 1;
  private tests: number | undefined;
  private readonly deaths = new Set<string>();
  private hasUncheckedChild = false;

  threadsRan(count: number): void {
    this.threads = Math.max(this.threads, count);
  }

  testsChanged({ counts }: TestProgress): void {
    if (counts !== undefined) this.tests = counts.passed + counts.failed;
  }

  threadDied(exception: string): void {
    this.deaths.add(exception);
  }

  childWentUnchecked(): void {
    this.hasUncheckedChild = true;
  }

  activity(sharedVariables: number | undefined): Activity {
    const { threads, tests, deaths, hasUncheckedChild } = this;
    return {
      threads,
      hadSecondThread: threads > 1,
      ...(tests !== undefined && { tests }),
      ...(sharedVariables !== undefined && { sharedVariables }),
      ...(deaths.size > 0 && { uncaughtExceptions: [...deaths] }),
      ...(hasUncheckedChild && { hasUncheckedChild }),
    };
  }
}
