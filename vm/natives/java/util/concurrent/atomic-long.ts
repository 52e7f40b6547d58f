import type { NativeClass } from '../../../native.js';

export const atomicLong: NativeClass = {
  className: 'java/util/concurrent/atomic/AtomicLong',
  methods: { VMSupportsCS8: () => true },
};
