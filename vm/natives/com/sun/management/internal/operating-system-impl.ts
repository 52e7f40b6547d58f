/**
 * The system's bean. The program sees a machine with its own processors, no swap and no other load,
 * so that the figures follow the seed. Only the physical memory is the host's.
 */
import os from 'node:os';
import { DescriptorTable, MAX_DESCRIPTORS } from '../../../../../os/descriptor-table.js';
import type { Env } from '../../../../../task.js';
import { PROCESSORS } from '../../../../java/lang/runtime.js';
import { type NativeClass, nothingToDo } from '../../../../native.js';
import { classBytes } from '../../../../sun/management/memory-pools.js';

/** The share of the processors' time that the program has used since it was last asked. */
class CpuLoad {
  private last = { work: 0, now: 0 };

  read({ vm, thread }: Env): number {
    const now = vm.threads.clock.read(thread);
    const { work } = vm.threads.clock;
    const busy = Math.min(1, (work - this.last.work) / (now - this.last.now));
    this.last = { work, now };
    return busy / PROCESSORS;
  }
}

class CpuLoads {
  readonly process = new CpuLoad();
  readonly system = new CpuLoad();
}

/** How many threads have been running, on average since the start. It is one at most. */
export function loadAverage({ vm, thread }: Env): number {
  const now = vm.threads.clock.read(thread);
  return Math.min(1, vm.threads.clock.work / now);
}

export const operatingSystem: NativeClass = {
  className: 'com/sun/management/internal/OperatingSystemImpl',
  methods: {
    initialize0: nothingToDo,
    getTotalMemorySize0: () => BigInt(os.totalmem()),
    getFreeMemorySize0: () => BigInt(os.freemem()),
    getTotalSwapSpaceSize0: () => 0n,
    getFreeSwapSpaceSize0: () => 0n,
    getCommittedVirtualMemorySize0: ({ vm }) => BigInt(vm.heap.maxBytes + classBytes(vm)),
    getOpenFileDescriptorCount0: ({ vm }) => BigInt(vm.service(DescriptorTable).openCount),
    getMaxFileDescriptorCount0: () => BigInt(MAX_DESCRIPTORS),
    getProcessCpuTime0: ({ vm }) => BigInt(vm.threads.clock.work),
    getProcessCpuLoad0: (env) => env.vm.service(CpuLoads).process.read(env),
    getCpuLoad0: (env) => env.vm.service(CpuLoads).system.read(env),
  },
};

/** The beans ask the kernel for a container's limits. This VM has its own processors and heap. */
export const containerMetrics: NativeClass = {
  className: 'jdk/internal/platform/CgroupMetrics',
  methods: { isUseContainerSupport: () => false },
};
