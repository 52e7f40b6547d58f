/** `ThreadMXBean`. */
import type { HeapObject } from '../../../heap/heap-object.js';
import type { IntArray, ObjectArray } from '../../../heap/java-array.js';
import { getLong, longWords, type Reference, toBigInt } from '../../../heap/values.js';
import { stackTraceOf } from '../../../reflection/stack-traces.js';
import { construct, type Env, type Task } from '../../../task.js';
import { describeWait, threadsInLockCycles } from '../../../threads/deadlock.js';
import type { JavaThread } from '../../../threads/java-thread.js';
import { livePlatformThreads } from '../../java/lang/thread.js';
import type { NativeClass, NativeFunction } from '../../native.js';

const THREAD_INFO = 'java/lang/management/ThreadInfo';
const INFO_CONSTRUCTOR =
  '(Ljava/lang/Thread;ILjava/lang/Object;Ljava/lang/Thread;JJJJ[Ljava/lang/StackTraceElement;)V';
/** The time of a thread that has ended, and the blocked and waited times, which are not measured. */
const UNAVAILABLE = -1n;

export class ThreadStatistics {
  measuresCpuTime = true;
}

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

function* threadInfo(env: Env, thread: JavaThread | undefined, maxDepth: number): Task<Reference> {
  if (thread === undefined) return null;
  const wait = thread.wait === null ? undefined : describeWait(thread);
  const [blocked, waited] = [thread.blockedCount, thread.waitedCount].map(BigInt);
  const words = longWords(blocked, UNAVAILABLE, waited, UNAVAILABLE);
  const owner = wait?.kind === 'join' ? null : (wait?.heldBy?.object ?? null);
  const state = [thread.object, thread.status, (wait?.target ?? null) as Reference, owner];
  const place =
    thread === env.thread ? env.place : (thread.suspended.at(-1)?.place ?? env.vm.places.root);
  yield* env.vm.initializer.initialize(
    env,
    env.vm.classes.bootClass('java/lang/StackTraceElement'),
  );
  const stack = stackTraceOf(env, place, maxDepth < 0 ? Infinity : maxDepth);
  return yield* construct(env, THREAD_INFO, INFO_CONSTRUCTOR, ...state, ...words, stack);
}

function* threadInfos(
  env: Env,
  threads: readonly (JavaThread | undefined)[],
  maxDepth: number,
): Task<Reference[]> {
  const infos = [];
  for (const thread of threads) infos.push(yield* threadInfo(env, thread, maxDepth));
  return infos;
}

function cpuTimeOf({ vm, thread: current }: Env, thread: JavaThread | undefined): bigint {
  vm.threads.clock.read(current);
  return thread === undefined ? UNAVAILABLE : BigInt(thread.work);
}

const cpuTime: NativeFunction = (env, id: bigint) => cpuTimeOf(env, threadWithId(env, id));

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
    getThreadTotalCpuTime0: cpuTime,
    getThreadUserCpuTime0: cpuTime,
    setThreadCpuTimeEnabled0: ({ vm }, enabled: boolean) =>
      void (vm.service(ThreadStatistics).measuresCpuTime = enabled),
    resetPeakThreadCount0: ({ vm }) => void (vm.threads.peakCount = vm.threads.live.size),
    findMonitorDeadlockedThreads0: deadlocked(true),
    findDeadlockedThreads0: deadlocked(false),

    *getThreadInfo1(env, ids: IntArray, maxDepth: number, results: ObjectArray) {
      const infos = yield* threadInfos(env, threadsWithIds(env, ids), maxDepth);
      infos.forEach((info, index) => (results.data[index] = info));
    },

    /** Which frame took each lock is not kept, so no locked monitors or synchronizers are listed. */
    *dumpThreads0(
      env,
      ids: IntArray | null,
      _monitors: boolean,
      _synchronizers: boolean,
      maxDepth: number,
    ) {
      const infos = yield* threadInfos(
        env,
        ids === null ? livePlatformThreads(env.vm) : threadsWithIds(env, ids),
        maxDepth,
      );
      return env.vm.heap.arrayOf(THREAD_INFO, infos, env.place);
    },
  },
};
