/** What `HotSpotDiagnosticMXBean.dumpThreads` prints of each thread, from JDK 25 on. */
import type { HeapObject } from '../../../../heap/heap-object.js';
import { stackTraceOf } from '../../../../reflection/stack-traces.js';
import { callStatic, type Env } from '../../../../task.js';
import { threadOf } from '../../../../threads/deadlock.js';
import { spill } from '../../../../threads/java-frames.js';
import { type LockedMonitor, stateOf } from '../../../../threads/thread-state.js';
import type { NativeClass } from '../../../native.js';

const SNAPSHOT = 'jdk/internal/vm/ThreadSnapshot';
const LOCK = `${SNAPSHOT}$ThreadLock`;
const ELEMENT = 'java/lang/StackTraceElement';
/** In the order of the JDK's `BlockerLockType`. */
const BLOCKING_WAITS = ['park', 'monitor', 'notify'];

function lockOf({ vm, place }: Env, { object, depth }: LockedMonitor): HeapObject {
  const lock = vm.heap.newObject(vm.classes.bootClass(LOCK), place);
  lock.$depth = depth;
  lock.$obj = object;
  return lock;
}

export const threadSnapshot: NativeClass = {
  className: SNAPSHOT,
  methods: {
    *create(env, object: HeapObject) {
      const { vm, place } = env;
      for (const name of [LOCK, ELEMENT])
        yield* vm.initializer.initialize(env, vm.classes.bootClass(name));
      yield* spill(env);
      const thread = threadOf(object);
      if (thread === null || thread.ended) return null;
      const state = stateOf(env, thread, true);
      const locks = state.monitors.map((monitor) => lockOf(env, monitor));
      const snapshot = vm.heap.newObject(vm.classes.bootClass(SNAPSHOT), place);
      snapshot.$name = object.$name;
      snapshot.$threadStatus = state.status;
      snapshot.$stackTrace = stackTraceOf(env, state.place);
      snapshot.$locks = vm.heap.arrayOf(LOCK, locks, place);
      const blockerType = BLOCKING_WAITS.indexOf(thread.wait?.kind ?? '');
      snapshot.$blockerTypeOrdinal = blockerType;
      snapshot.$blockerObject = blockerType < 0 ? null : state.awaited;
      // This makes the elements print as those of an exception do.
      yield* callStatic(env, ELEMENT, `of([L${ELEMENT};)[L${ELEMENT};`, snapshot.$stackTrace);
      return snapshot;
    },
  },
};
