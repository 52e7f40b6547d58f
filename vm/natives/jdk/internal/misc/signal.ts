import os from 'node:os';
import type { HeapObject } from '../../../../heap/heap-object.js';
import { textOf } from '../../../../heap/strings.js';
import type { NativeClass } from '../../../native.js';

const UNKNOWN_SIGNAL = -1;
const DEFAULT_HANDLER = 0n;
const REFUSED = -1n;
/** The system or HotSpot keeps these to itself. */
const RESERVED = (['SIGKILL', 'SIGSTOP', 'SIGFPE', 'SIGILL', 'SIGSEGV', 'SIGQUIT'] as const).map(
  (name) => os.constants.signals[name],
);

export const signal: NativeClass = {
  className: 'jdk/internal/misc/Signal',
  methods: {
    findSignal0(_, name: HeapObject) {
      const numbers: Readonly<Record<string, number | undefined>> = { ...os.constants.signals };
      return numbers[`SIG${textOf(name)}`] ?? UNKNOWN_SIGNAL;
    },

    /** The JDK keeps the handler. It runs only in a child JVM: elsewhere a signal ends the run. */
    handle0: (_, number: number) => (RESERVED.includes(number) ? REFUSED : DEFAULT_HANDLER),
  },
};
