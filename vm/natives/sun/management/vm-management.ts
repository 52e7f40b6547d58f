/** The management beans' view of the VM, apart from its threads and its memory. */
import { NANOS_PER_MILLI } from '../../../threads/virtual-clock.js';
import { runtime } from '../../java/lang/runtime.js';
import { isPlatformThread, livePlatformThreads } from '../../java/lang/thread.js';
import { virtualMachine } from '../../jdk/internal/misc/vm.js';
import type { Native, NativeClass } from '../../native.js';
import { ThreadMeasures } from './thread-info.js';

const SUPPORTED = [
  'currentThreadCpuTimeSupport',
  'otherThreadCpuTimeSupport',
  'objectMonitorUsageSupport',
  'synchronizerUsageSupport',
  'threadContentionMonitoringSupport',
  'threadAllocatedMemorySupport',
];

/** The beans specify no output for these switches, and this VM prints none. */
export class Verbosity {
  classLoading = false;
  collections = false;
}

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
    getVerboseClass: ({ vm }) => vm.service(Verbosity).classLoading,
    getVerboseGC: ({ vm }) => vm.service(Verbosity).collections,
    getTotalThreadCount: ({ vm }) => BigInt(vm.threads.all.filter(isPlatformThread).length),
    getLiveThreadCount: ({ vm }) => livePlatformThreads(vm).length,
    getDaemonThreadCount: ({ vm }) => livePlatformThreads(vm).filter(({ daemon }) => daemon).length,
    getPeakThreadCount: ({ vm }) => vm.threads.peakCount,
    isThreadCpuTimeEnabled: ({ vm }) => vm.service(ThreadMeasures).cpuTime,
    isThreadContentionMonitoringEnabled: ({ vm }) => vm.service(ThreadMeasures).contention,
    isThreadAllocatedMemoryEnabled: ({ vm }) => vm.service(ThreadMeasures).allocation,
    // The time that it takes is not offered, since that would not repeat with the seed.
    'getCompilerName()Ljava/lang/String;': ({ vm }) => vm.strings.create('racecheck'),

    initOptionalSupportFields({ vm }) {
      for (const name of SUPPORTED)
        vm.classes.bootClass(vmManagement.className).requireField(name).value = 1;
    },
  },
};

export const classLoading: NativeClass = {
  className: 'sun/management/ClassLoadingImpl',
  methods: {
    setVerboseClass: ({ vm }, on: boolean) => void (vm.service(Verbosity).classLoading = on),
  },
};
