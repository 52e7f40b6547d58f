/** How the test runner in `java-runner/` tells a search that a test has failed. */
import type { HeapObject } from '../../heap/heap-object.js';
import { textOf } from '../../heap/strings.js';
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
