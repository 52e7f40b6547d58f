import { wrapInBuffer } from '../../../../os/direct-buffers.js';
import { type NativeClass, nothingToDo } from '../../../native.js';

const COUNTER_BYTES = 8;

export const perf: NativeClass = {
  className: 'jdk/internal/perf/Perf',
  methods: {
    registerNatives: nothingToDo,

    /** A counter that no outside tool reads. */
    *createLong(env) {
      return yield* wrapInBuffer(env, env.vm.memory.allocate(COUNTER_BYTES), COUNTER_BYTES);
    },
  },
};
