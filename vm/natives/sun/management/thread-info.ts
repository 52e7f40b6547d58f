/** Makes `ThreadInfo` objects. */
import { longWords, type Reference, type Value } from '../../../heap/values.js';
import { stackTraceOf } from '../../../reflection/stack-traces.js';
import { construct, type Env, type Task } from '../../../task.js';
import { spill } from '../../../threads/java-frames.js';
import type { JavaThread } from '../../../threads/java-thread.js';
import { stateOf, type ThreadState } from '../../../threads/thread-state.js';
import { NANOS_PER_MILLI } from '../../../threads/virtual-clock.js';
import type { Vm } from '../../../vm.js';

export const THREAD_INFO = 'java/lang/management/ThreadInfo';
const OBJECT = 'java/lang/Object';
const CONSTRUCTOR = `(Ljava/lang/Thread;IL${OBJECT};Ljava/lang/Thread;JJJJ[Ljava/lang/StackTraceElement;[L${OBJECT};[I[L${OBJECT};)V`;
const NOT_MEASURED = -1;
const SUSPENDED_STATUS = 0x100000;

/** Which figures the program has switched on. The VM keeps them all in any case. */
export class ThreadMeasures {
  cpuTime = true;
  allocation = true;
  contention = false;
}

export interface Wanted {
  /** Negative for the whole stack. */
  readonly maxDepth: number;
  readonly monitors: boolean;
  readonly synchronizers: boolean;
}

function contentionOf(vm: Vm, thread: JavaThread): Value[] {
  vm.threads.settleWaitingTime(thread);
  const millis = (nanos: number): number =>
    vm.service(ThreadMeasures).contention ? Math.floor(nanos / NANOS_PER_MILLI) : NOT_MEASURED;
  const { blockedCount, blockedNanos, waitedCount, waitedNanos } = thread;
  const figures = [blockedCount, millis(blockedNanos), waitedCount, millis(waitedNanos)];
  return longWords(...figures.map(BigInt));
}

function constructorArguments(env: Env, state: ThreadState, wanted: Wanted): Value[] {
  const { vm, place } = env;
  const { thread, awaited, awaitedOwner } = state;
  const status = state.status | (thread.awaitsResume ? SUSPENDED_STATUS : 0);
  const stack = stackTraceOf(env, state.place, wanted.maxDepth < 0 ? Infinity : wanted.maxDepth);
  const monitors = state.monitors.filter(({ depth }) => wanted.monitors && depth < stack.length);
  const locks = monitors.map(({ object }) => object);
  const depths = monitors.map(({ depth }) => depth);
  return [
    ...[thread.object, status, awaited, awaitedOwner],
    ...contentionOf(vm, thread),
    stack,
    vm.heap.arrayOf(OBJECT, locks, place),
    vm.heap.intArrayOf(depths, place),
    vm.heap.arrayOf(OBJECT, wanted.synchronizers ? state.synchronizers : [], place),
  ];
}

/** All are of one moment: they are read before any constructor runs and lets the threads go on. */
export function* threadInfos(
  env: Env,
  threads: readonly (JavaThread | undefined)[],
  wanted: Wanted,
): Task<Reference[]> {
  const { initializer, classes } = env.vm;
  yield* initializer.initialize(env, classes.bootClass('java/lang/StackTraceElement'));
  const withLocks = wanted.monitors || wanted.synchronizers;
  if (withLocks) yield* spill(env);
  const argumentLists = threads.map(
    (thread) => thread && constructorArguments(env, stateOf(env, thread, withLocks), wanted),
  );
  const infos = [];
  for (const words of argumentLists)
    infos.push(words ? yield* construct(env, THREAD_INFO, CONSTRUCTOR, ...words) : null);
  return infos;
}
