import { type NativeClass, nothingToDo } from '../../../native.js';

/** The JDK's value for a thread that needs no signal to leave a system call. */
const NEEDS_NO_SIGNAL = -1n;

export const nativeThread: NativeClass = {
  className: 'sun/nio/ch/NativeThread',
  methods: {
    init: nothingToDo,
    current: () => NEEDS_NO_SIGNAL,
    current0: () => NEEDS_NO_SIGNAL,
    supportPendingSignals0: () => false,
  },
};
