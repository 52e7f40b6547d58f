import os from 'node:os';
import type { HeapObject } from '../../../../heap/heap-object.js';
import { textOf } from '../../../../heap/strings.js';
import { callStatic } from '../../../../task.js';
import type { NativeClass } from '../../../native.js';

const UNKNOWN_SIGNAL = -1;
const DEFAULT_HANDLER = 0n;
const REFUSED = -1n;
/** The system or HotSpot keeps these to itself. */
const RESERVED = (['SIGKILL', 'SIGSTOP', 'SIGFPE', 'SIGILL', 'SIGSEGV', 'SIGQUIT'] as const).map(
  (name) => os.constants.signals[name],
);

/** What the JDK has asked for each signal: the default, to ignore it, or to call its Java handler. */
class Dispositions {
  readonly bySignal = new Map<number, bigint>();
}

export const signal: NativeClass = {
  className: 'jdk/internal/misc/Signal',
  methods: {
    findSignal0(_, name: HeapObject) {
      const numbers: Readonly<Record<string, number | undefined>> = { ...os.constants.signals };
      return numbers[`SIG${textOf(name)}`] ?? UNKNOWN_SIGNAL;
    },

    /** Returns the old disposition. A signal from outside ends the run, unless it is a child JVM's. */
    handle0({ vm }, number: number, disposition: bigint) {
      if (RESERVED.includes(number)) return REFUSED;
      const { bySignal } = vm.service(Dispositions);
      const old = bySignal.get(number) ?? DEFAULT_HANDLER;
      bySignal.set(number, disposition);
      return old;
    },

    /** The JDK raises only a signal that has a Java handler, which `dispatch` runs in a new thread. */
    *raise0(env, number: number) {
      yield* callStatic(env, signal.className, 'dispatch(I)V', number);
    },
  },
};
