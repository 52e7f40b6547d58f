import { highWord, lowWord } from '../../../../heap/values.js';
import { construct } from '../../../../task.js';
import { type NativeClass, nothingToDo } from '../../../native.js';

const COUNTER_BYTES = 8;

export const perf: NativeClass = {
  className: 'jdk/internal/perf/Perf',
  methods: {
    registerNatives: nothingToDo,

    /** A counter that no outside tool reads. */
    *createLong(env) {
      const address = env.vm.memory.allocate(COUNTER_BYTES);
      return yield* construct(
        env,
        'java/nio/DirectByteBuffer',
        '(JI)V',
        lowWord(address),
        highWord(address),
        COUNTER_BYTES,
      );
    },
  },
};
