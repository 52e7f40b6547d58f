/** The management beans' view of the VM, apart from its threads. There are no pools or collectors to show. */
import os from 'node:os';
import { longWords } from '../../../heap/values.js';
import { construct } from '../../../task.js';
import { NANOS_PER_MILLI } from '../../../threads/virtual-clock.js';
import { runtime } from '../../java/lang/runtime.js';
import { isPlatformThread, livePlatformThreads } from '../../java/lang/thread.js';
import { virtualMachine } from '../../jdk/internal/misc/vm.js';
import { type Native, type NativeClass, nothingToDo } from '../../native.js';
import { ThreadStatistics } from './thread-impl.js';

/** What the beans give for a figure that the VM does not have. */
const UNAVAILABLE = -1;
const SUPPORTED = [
  'currentThreadCpuTimeSupport',
  'otherThreadCpuTimeSupport',
  'objectMonitorUsageSupport',
  'synchronizerUsageSupport',
];

export const vmManagement: NativeClass = {
  className: 'sun/management/VMManagementImpl',
  methods: {
    getVersion0: ({ vm }) => vm.strings.create('4.0'),
    getAvailableProcessors: runtime.methods?.availableProcessors as Native,
    getVmArguments0: virtualMachine.methods?.getRuntimeArguments as Native,
    getProcessId: () => process.pid,
    getStartupTime: ({ vm }) => BigInt(vm.threads.clock.startMillis),
    getUptime0: ({ vm, thread }) =>
      BigInt(Math.floor(vm.threads.clock.read(thread) / NANOS_PER_MILLI)),
    getTotalClassCount: ({ vm }) => BigInt(vm.classes.all.length),
    getUnloadedClassCount: () => 0n,
    getVerboseClass: () => false,
    getVerboseGC: () => false,
    getTotalThreadCount: ({ vm }) => BigInt(vm.threads.all.filter(isPlatformThread).length),
    getLiveThreadCount: ({ vm }) => livePlatformThreads(vm).length,
    getDaemonThreadCount: ({ vm }) => livePlatformThreads(vm).filter(({ daemon }) => daemon).length,
    getPeakThreadCount: ({ vm }) => vm.threads.peakCount,
    isThreadCpuTimeEnabled: ({ vm }) => vm.service(ThreadStatistics).measuresCpuTime,
    isThreadContentionMonitoringEnabled: () => false,
    isThreadAllocatedMemoryEnabled: () => false,

    initOptionalSupportFields({ vm }) {
      for (const name of SUPPORTED)
        vm.classes.bootClass(vmManagement.className).requireField(name).value = 1;
    },
  },
};

export const memory: NativeClass = {
  className: 'sun/management/MemoryImpl',
  methods: {
    getMemoryPools0: ({ vm, place }) =>
      vm.heap.arrayOf('java/lang/management/MemoryPoolMXBean', [], place),
    getMemoryManagers0: ({ vm, place }) =>
      vm.heap.arrayOf('java/lang/management/MemoryManagerMXBean', [], place),

    /** As `Runtime` gives it: the whole heap is committed, and none of it counts as used. */
    *getMemoryUsage0(env, _self: unknown, isHeap: boolean) {
      const size = isHeap ? env.vm.heap.maxBytes : 0;
      const sizes = [UNAVAILABLE, 0, size, isHeap ? size : UNAVAILABLE].map(BigInt);
      const words = longWords(...sizes);
      return yield* construct(env, 'java/lang/management/MemoryUsage', '(JJJJ)V', ...words);
    },
  },
};

export const operatingSystem: NativeClass = {
  className: 'com/sun/management/internal/OperatingSystemImpl',
  methods: {
    initialize0: nothingToDo,
    getTotalMemorySize0: () => BigInt(os.totalmem()),
    getFreeMemorySize0: () => BigInt(os.freemem()),
    getProcessCpuTime0: ({ vm }) => BigInt(vm.threads.clock.work),
    getCommittedVirtualMemorySize0: () => BigInt(UNAVAILABLE),
    getProcessCpuLoad0: () => UNAVAILABLE,
    getCpuLoad0: () => UNAVAILABLE,
  },
};

/** HotSpot's `-XX` flags, of which this VM has none. */
export const flags: NativeClass = {
  className: 'com/sun/management/internal/Flag',
  methods: {
    initialize: nothingToDo,
    getInternalFlagCount: () => 0,
    getFlags: () => 0,
    getAllFlagNames: ({ vm }) => vm.strings.createArray([]),
  },
};

/** The beans ask the kernel for a container's limits. This VM has its own processors and heap. */
export const containerMetrics: NativeClass = {
  className: 'jdk/internal/platform/CgroupMetrics',
  methods: { isUseContainerSupport: () => false },
};
