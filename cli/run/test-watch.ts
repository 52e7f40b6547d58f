/** What the main thread knows of a run's tests. It is told as they go, so a stopped run loses none of it. */
import {
  countsLine,
  type TestCounts,
  type TestProgress,
} from '../../instrumentation/events/test-progress.js';
import type {
  Course,
  Ending,
  TestNotes,
  TestThread,
  UncheckedTest,
} from '../../reports/run-report.js';
import { writeStdout } from '../terminal.js';

export type TestNews =
  | { readonly kind: 'progress'; readonly progress: TestProgress }
  | { readonly kind: 'unchecked'; readonly test: UncheckedTest }
  | { readonly kind: 'stopped'; readonly threads: readonly TestThread[] };

/** Such as `12 passed, 1 failed, 0 skipped, in shop.CartTest#adds`. */
export function progressTextOf(counts: TestCounts, running: readonly string[]): string {
  const tally = `${counts.passed} passed, ${counts.failed} failed, ${counts.skipped} skipped`;
  return running.length === 0 ? tally : `${tally}, in ${running.join(' and ')}`;
}

export class TestWatch {
  private progress: TestProgress = {};
  /** By name: each schedule of a search tells of them again. */
  private readonly unchecked = new Map<string, UncheckedTest>();
  private threads: readonly TestThread[] = [];

  hear(news: TestNews): void {
    switch (news.kind) {
      case 'progress':
        this.progress = { ...this.progress, ...news.progress };
        return;
      case 'unchecked':
        if (!this.unchecked.has(news.test.test)) this.unchecked.set(news.test.test, news.test);
        return;
      case 'stopped':
        this.threads = news.threads;
    }
  }

  get progressText(): string | undefined {
    const { counts, running = [] } = this.progress;
    return counts && progressTextOf(counts, running);
  }

  /** Adds what the tests have shown to the result. */
  conclude<Result extends { ending: Ending; course?: Course }>(result: Result): Result {
    const { ending, course } = result;
    this.printCountsIfCutShort(ending);
    const notes = this.notesAt(ending);
    if (Object.keys(notes).length === 0) return result;
    return { ...result, ending: this.judge(ending), course: { ...course, ...notes } };
  }

  /** A runner that was cut short has not printed its last line. */
  private printCountsIfCutShort(ending: Ending): void {
    const { counts, running, isConcluded } = this.progress;
    const hasBegun = running !== undefined || ending.outcome !== 'error';
    if (counts !== undefined && hasBegun && !isConcluded) writeStdout(`${countsLine(counts)}\n`);
  }

  /** A run that left a test unchecked ends as an error, with the first such test's reason. */
  private judge(ending: Ending): Ending {
    const first = [...this.unchecked.values()].at(0);
    const ranItsCourse = ['exited', 'deadlock', 'halted'].includes(ending.outcome);
    if (first === undefined || !ranItsCourse) return ending;
    return { outcome: 'error', message: first.reason, details: first.details };
  }

  private notesAt({ outcome }: Ending): TestNotes {
    const { running: tests = [] } = this.progress;
    const wasStopped = (outcome === 'timeout' || outcome === 'interrupted') && tests.length > 0;
    return {
      ...(this.unchecked.size > 0 && { uncheckedTests: [...this.unchecked.values()] }),
      ...(wasStopped && { stoppedIn: { tests, threads: this.threads } }),
    };
  }
}
