import { HeapUsage } from '../../../heap/heap-usage.js';
import { Halt } from '../../../java-error.js';
import type { Vm } from '../../../vm.js';
import { Jni } from '../../jni.js';
import { type NativeClass, nothingToDo } from '../../native.js';
import { TestRun } from '../../racecheck/test-runner.js';

/** More than one, so that pools and parallel streams use threads, and the same on every machine. */
export const PROCESSORS = 4;

export const runtime: NativeClass = {
  className: 'java/lang/Runtime',
  methods: {
    availableProcessors: () => PROCESSORS,
    maxMemory: ({ vm }) => BigInt(vm.heap.maxBytes),
    totalMemory: ({ vm }) => BigInt(vm.heap.maxBytes),

    *freeMemory(env) {
      return BigInt(env.vm.heap.maxBytes - (yield* env.vm.service(HeapUsage).used(env)));
    },

    *gc(env) {
      yield* env.vm.references.collect(env);
    },
  },
};

/** Ends the program, with an error if its status would hide that it was not checked. */
export function halt(vm: Vm, status: number): never {
  vm.service(Jni).checkExit(status);
  vm.service(TestRun).checkExit(status);
  throw new Halt(status);
}

export const shutdown: NativeClass = {
  className: 'java/lang/Shutdown',
  methods: {
    beforeHalt: nothingToDo,

    halt0({ vm, thread, place }, status: number) {
      vm.host.exiting?.({ thread, place, status });
      halt(vm, status);
    },
  },
};
