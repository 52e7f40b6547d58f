/** HotSpot's performance counters. This VM publishes none, and reads those of no other. */
import { type ByteArray, bytesOf } from '../../../../heap/java-array.js';
import { illegalArgument, nonNull } from '../../../../java-error.js';
import { wrapInBuffer } from '../../../../os/direct-buffers.js';
import { NANOS_PER_SECOND } from '../../../../threads/virtual-clock.js';
import { alsoWithZero, type Native, type NativeClass, nothingToDo } from '../../../native.js';

const COUNTER_BYTES = 8;

export const perf: NativeClass = {
  className: 'jdk/internal/perf/Perf',
  methods: alsoWithZero<Native>('attach', {
    registerNatives: nothingToDo,
    highResCounter: ({ vm, thread }) => BigInt(Math.floor(vm.threads.clock.read(thread))),
    highResFrequency: () => NANOS_PER_SECOND,

    /** As HotSpot answers for a VM that runs with `-XX:-UsePerfData`. */
    attach() {
      throw illegalArgument('Process not found');
    },

    /** A counter that no outside tool reads. */
    *createLong(env) {
      return yield* wrapInBuffer(env, env.vm.memory.allocate(COUNTER_BYTES), COUNTER_BYTES);
    },

    *createByteArray(
      env,
      _self,
      _name,
      _variability,
      _units,
      value: ByteArray | null,
      maxLength: number,
    ) {
      const bytes = bytesOf(nonNull(value));
      // There is room for a string's final zero.
      const address = env.vm.memory.allocate(maxLength + 1);
      bytes.copy(env.vm.memory.bytes(address), 0, 0, maxLength);
      return yield* wrapInBuffer(env, address, maxLength + 1);
    },
  }),
};
