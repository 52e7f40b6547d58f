import {
  alsoWithZero,
  type NativeClass,
  type NativeFunction,
  nothingToDo,
} from '../../../native.js';

/** The JDK signals a thread to get it out of a system call on a channel that is being closed. */
export const nativeThread: NativeClass = {
  className: 'sun/nio/ch/NativeThread',
  methods: alsoWithZero<NativeFunction>('current signal', {
    init: nothingToDo,
    supportPendingSignals0: () => false,
    current: ({ thread }) => BigInt(thread.id),
    signal: ({ vm }, id: bigint) => vm.threads.io.interrupt(Number(id)),
  }),
};
