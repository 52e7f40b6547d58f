/** What the test runner in `java-runner/` tells the VM, in a run and in each schedule of a search. */
import type { HeapObject } from '../../heap/heap-object.js';
import { textOf } from '../../heap/strings.js';
import type { Reference } from '../../heap/values.js';
import { LaunchError, Unsupported } from '../../java-error.js';
import { exceptionRecords } from '../../reflection/exception-records.js';
import type { NativeClass } from '../native.js';

export const tally: NativeClass = {
  className: 'racecheck/runner/Tally',
  methods: {
    'announce(Ljava/lang/String;Ljava/lang/Throwable;)V': (
      { vm, thread },
      test: HeapObject,
      cause: HeapObject,
    ) => vm.host.failed?.({ thread, test: textOf(test), exceptions: exceptionRecords(cause) }),
  },
};

/** An exit status alone cannot tell tests that passed from tests that never ran. */
export class TestRun {
  isUnderWay = false;

  checkExit(status: number): void {
    if (!this.isUnderWay) return;
    throw new Unsupported(
      `the JVM exited with status ${status} before the tests were done; does a test call System.exit?`,
    );
  }
}

export const testMain: NativeClass = {
  className: 'racecheck/runner/TestMain',
  methods: {
    'begin()V'({ vm }) {
      vm.service(TestRun).isUnderWay = true;
    },

    'end(Ljava/lang/String;)V'({ vm }, refusal: Reference) {
      if (refusal !== null) throw new LaunchError(textOf(refusal));
      vm.service(TestRun).isUnderWay = false;
    },
  },
};
