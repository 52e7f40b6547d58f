import { Halt } from '../../../java-error.js';
import { Jni } from '../../jni.js';
import { type NativeClass, nothingToDo } from '../../native.js';

/** More than one, so that pools and parallel streams use threads, and the same on every machine. */
const PROCESSORS = 4;

export const runtime: NativeClass = {
  className: 'java/lang/Runtime',
  methods: {
    availableProcessors: () => PROCESSORS,
    maxMemory: ({ vm }) => BigInt(vm.heap.maxBytes),
    // Java objects live in V8's heap, whose state must not steer the program. So none counts as used.
    totalMemory: ({ vm }) => BigInt(vm.heap.maxBytes),
    freeMemory: ({ vm }) => BigInt(vm.heap.maxBytes),

    *gc(env) {
      yield* env.vm.references.collect(env);
    },
  },
};

export const shutdown: NativeClass = {
  className: 'java/lang/Shutdown',
  methods: {
    beforeHalt: nothingToDo,

    halt0({ vm }, status: number) {
      vm.service(Jni).checkExit(status);
      throw new Halt(status);
    },
  },
};
