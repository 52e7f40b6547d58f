/** What the test runner in `java/runner/` tells the VM, in a run and in each schedule of a search. */
import { countsLine, type TestCounts } from '../../../instrumentation/events/test-progress.js';
import type { HeapObject } from '../../heap/heap-object.js';
import { textOf } from '../../heap/strings.js';
import type { Reference } from '../../heap/values.js';
import { LaunchError, UnsupportedExit } from '../../java-error.js';
import { exceptionRecords } from '../../reflection/exception-records.js';
import type { Env } from '../../task.js';
import { RunningTests } from '../../testing/running-tests.js';
import type { Obstacle } from '../../testing/test-scope.js';
import { UncheckedTests } from '../../testing/unchecked-tests.js';
import { beginTest } from '../../testing/watch-tests.js';
import type { Vm } from '../../vm.js';
import type { NativeClass } from '../native.js';

/** The counts are kept here, where they order no threads, and are known even if the run is stopped. */
export class TestRun {
  isUnderWay = false;
  counts: TestCounts = { passed: 0, failed: 0, skipped: 0 };

  constructor(private readonly vm: Vm) {}

  begin(): void {
    this.isUnderWay = true;
    this.vm.host.testsChanged?.({ counts: this.counts });
  }

  count(outcome: keyof TestCounts): void {
    this.counts = { ...this.counts, [outcome]: this.counts[outcome] + 1 };
    this.vm.host.testsChanged?.({ counts: this.counts });
  }

  /** An exit status alone cannot tell tests that passed from tests that never ran. */
  checkExit(status: number): void {
    if (!this.isUnderWay) return;
    throw new UnsupportedExit(
      `the JVM exited with status ${status} before the tests were done; does a test call System.exit?`,
    );
  }
}

/** Of the test that the thread is ending. A failure may come outside any test's scope. */
function obstacleOf({ vm, thread }: Env, test: string, cause: Reference): Obstacle | undefined {
  const unchecked = vm.service(UncheckedTests);
  const scope = vm.service(RunningTests).reportedBy(thread);
  if (scope !== undefined && cause !== null) unchecked.noteFailure(scope, cause);
  if (scope !== undefined || cause === null) return scope?.obstacle;
  const obstacle = unchecked.causeOf(cause);
  if (obstacle !== undefined) unchecked.record(test, obstacle);
  return obstacle;
}

export const tally: NativeClass = {
  className: 'racecheck/runner/Tally',
  methods: {
    begin: ({ thread }, test: HeapObject) => void beginTest(thread, textOf(test), tally),

    end({ vm, thread }) {
      const scope = vm.service(RunningTests).openedBy(thread);
      if (scope?.key === tally) vm.service(RunningTests).close(scope);
    },

    obstacle: (env, test: HeapObject, cause: Reference) =>
      env.vm.strings.createOrNull(obstacleOf(env, textOf(test), cause)?.reason ?? null),

    countPassed({ vm, thread }) {
      const scope = vm.service(RunningTests).reportedBy(thread);
      vm.service(TestRun).count(scope?.failsInSearch ? 'failed' : 'passed');
    },

    countSkipped: ({ vm }) => vm.service(TestRun).count('skipped'),

    countFailed({ vm, thread }, test: HeapObject, cause: HeapObject) {
      vm.service(TestRun).count('failed');
      const scope = vm.service(RunningTests).reportedBy(thread);
      // The error that ends a deadlocked test is racecheck's own.
      if (scope !== undefined && scope.aborts > 0) return;
      const exceptions = exceptionRecords(cause);
      vm.host.failed?.({ thread, test: textOf(test), exceptions });
    },

    passed: ({ vm }) => vm.service(TestRun).counts.passed,
    failed: ({ vm }) => vm.service(TestRun).counts.failed,
    skipped: ({ vm }) => vm.service(TestRun).counts.skipped,
    hasUnchecked: ({ vm }) => vm.service(UncheckedTests).count > 0,

    takeCountsLine({ vm }) {
      vm.host.testsChanged?.({ isConcluded: true });
      return vm.strings.create(countsLine(vm.service(TestRun).counts));
    },
  },
};

export const testMain: NativeClass = {
  className: 'racecheck/runner/TestMain',
  methods: {
    begin: ({ vm }) => vm.service(TestRun).begin(),

    end({ vm }, refusal: Reference) {
      if (refusal !== null) throw new LaunchError(textOf(refusal));
      vm.service(TestRun).isUnderWay = false;
    },
  },
};
