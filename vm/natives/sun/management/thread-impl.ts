/** `ThreadMXBean`. */
import type { HeapObject } from '../../../heap/heap-object.js';
import type { IntArray, ObjectArray } from '../../../heap/java-array.js';
import { getLong, longWords, toBigInt } from '../../../heap/values.js';
import type { Env } from '../../../task.js';
import { threadsInLockCycles } from '../../../threads/deadlock.js';
import type { JavaThread } from '../../../threads/java-thread.js';
import { livePlatformThreads } from '../../java/lang/thread.js';
import type { NativeClass, NativeFunction } from '../../native.js';
import { THREAD_INFO, threadInfos, ThreadMeasures } from './thread-info.js';

/** The figure of a thread that has ended. */
const UNAVAILABLE = -1n;

/** The id 0 stands for the current thread. */
function threadWithId(env: Env, id: bigint): JavaThread | undefined {
  return id === 0n
    ? env.thread
    : livePlatformThreads(env.vm).find(
        ({ object }) => getLong(object as HeapObject, '$tid') === id,
      );
}

function threadsWithIds(env: Env, { data, length }: IntArray): (JavaThread | undefined)[] {
  return Array.from({ length }, (_, index) =>
    threadWithId(env, toBigInt(data[2 * index], data[2 * index + 1])),
  );
}

function threadArray({ vm, place }: Env, threads: readonly JavaThread[]): ObjectArray {
  return vm.heap.arrayOf(
    'java/lang/Thread',
    threads.map(({ object }) => object),
    place,
  );
}

type Figure = (env: Env, thread: JavaThread | undefined) => bigint;

function cpuTimeOf({ vm, thread: current }: Env, thread: JavaThread | undefined): bigint {
  vm.threads.clock.read(current);
  return thread === undefined ? UNAVAILABLE : BigInt(thread.work);
}

function allocationOf({ vm, thread: current }: Env, thread: JavaThread | undefined): bigint {
  vm.threads.settleAllocation(current);
  return thread === undefined ? UNAVAILABLE : BigInt(thread.allocatedBytes);
}

function ofOne(figure: Figure): NativeFunction {
  return (env, id: bigint) => figure(env, threadWithId(env, id));
}

function ofEach(figure: Figure): NativeFunction {
  return (env, ids: IntArray, results: IntArray) =>
    results.data.set(longWords(...threadsWithIds(env, ids).map((each) => figure(env, each))));
}

function setting(name: keyof ThreadMeasures): NativeFunction {
  return ({ vm }, enabled: boolean) => void (vm.service(ThreadMeasures)[name] = enabled);
}

function deadlocked(monitorsOnly: boolean): NativeFunction {
  return (env) => {
    const threads = threadsInLockCycles(livePlatformThreads(env.vm), monitorsOnly);
    return threads.length === 0 ? null : threadArray(env, threads);
  };
}

export const threadImpl: NativeClass = {
  className: 'sun/management/ThreadImpl',
  methods: {
    getThreads: (env) => threadArray(env, livePlatformThreads(env.vm)),
    getThreadTotalCpuTime0: ofOne(cpuTimeOf),
    getThreadTotalCpuTime1: ofEach(cpuTimeOf),
    getThreadUserCpuTime0: ofOne(cpuTimeOf),
    getThreadUserCpuTime1: ofEach(cpuTimeOf),
    getThreadAllocatedMemory0: ofOne(allocationOf),
    getThreadAllocatedMemory1: ofEach(allocationOf),
    getTotalThreadAllocatedMemory: ({ vm }) => BigInt(vm.heap.allocatedBytes),
    setThreadCpuTimeEnabled0: setting('cpuTime'),
    setThreadAllocatedMemoryEnabled0: setting('allocation'),
    setThreadContentionMonitoringEnabled0: setting('contention'),
    resetPeakThreadCount0: ({ vm }) => void (vm.threads.peakCount = vm.threads.live.size),
    findMonitorDeadlockedThreads0: deadlocked(true),
    findDeadlockedThreads0: deadlocked(false),

    /** Here the id 0 stands for every thread. */
    resetContentionTimes0(env, id: bigint) {
      for (const thread of id === 0n ? env.vm.threads.live : [threadWithId(env, id)]) {
        if (thread === undefined) continue;
        env.vm.threads.settleWaitingTime(thread);
        thread.blockedNanos = thread.waitedNanos = 0;
      }
    },

    *getThreadInfo1(env, ids: IntArray, maxDepth: number, results: ObjectArray) {
      const wanted = { maxDepth, monitors: false, synchronizers: false };
      const infos = yield* threadInfos(env, threadsWithIds(env, ids), wanted);
      infos.forEach((info, index) => (results.data[index] = info));
    },

    *dumpThreads0(
      env,
      ids: IntArray | null,
      monitors: boolean,
      synchronizers: boolean,
      maxDepth: number,
    ) {
      const threads = ids === null ? livePlatformThreads(env.vm) : threadsWithIds(env, ids);
      const infos = yield* threadInfos(env, threads, { maxDepth, monitors, synchronizers });
      return env.vm.heap.arrayOf(THREAD_INFO, infos, env.place);
    },
  },
};
