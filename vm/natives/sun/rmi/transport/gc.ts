import { HeapUsage } from '../../../../heap/heap-usage.js';
import { NANOS_PER_MILLI } from '../../../../threads/virtual-clock.js';
import type { NativeClass } from '../../../native.js';

export const remoteCollection: NativeClass = {
  className: 'sun/rmi/transport/GC',
  methods: {
    /** The milliseconds since the last collection. RMI asks for one when that is an hour. */
    maxObjectInspectionAge({ vm, thread }) {
      const last = vm.service(HeapUsage).lastCollection?.time ?? 0;
      return BigInt(Math.floor((vm.threads.clock.read(thread) - last) / NANOS_PER_MILLI));
    },
  },
};
