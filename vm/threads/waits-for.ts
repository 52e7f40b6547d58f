/** The edges of the waits-for graph: the threads without which a blocked one cannot go on. */
import { heldLocks, type LockMode } from '../../instrumentation/events/held-locks.js';
import { methodSitesOf } from '../code/method-site.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Reference } from '../heap/values.js';
import { joinedBy, threadOf } from './deadlock.js';
import type { JavaThread } from './java-thread.js';
import { monitorOf } from './monitor.js';

const LOCKS = 'java/util/concurrent/locks/';
const READ_WRITE_LOCK = `${LOCKS}ReentrantReadWriteLock$`;
/** Only their holders can release these. Anyone may release a `StampedLock` or a home-made lock. */
const OWNED_LOCKS = [`${LOCKS}ReentrantLock$`, READ_WRITE_LOCK];

function blockerOf(thread: JavaThread): Reference {
  return (thread.object?.$parkBlocker ?? null) as Reference;
}

function isCondition({ cls }: HeapObject): boolean {
  return cls.name.startsWith(LOCKS) && cls.name.endsWith('$ConditionObject');
}

export function lockOfCondition(condition: HeapObject): Reference {
  const outer = condition.cls.instanceFields.find(({ name }) => name === 'this$0');
  return outer === undefined ? null : (condition[outer.key] as Reference);
}

/** The synchronizer that a parked thread needs. No wait on a condition ends without its lock. */
export function lockNeededBy(thread: JavaThread): Reference {
  const blocker = blockerOf(thread);
  return blocker !== null && isCondition(blocker) ? lockOfCondition(blocker) : blocker;
}

function isOwnedLock({ cls }: HeapObject): boolean {
  return OWNED_LOCKS.some((start) => cls.name.startsWith(start));
}

/** Whether a method with such a name is among the JDK's innermost frames of the wait. */
function waitsIn({ waitPlace }: JavaThread, name: RegExp): boolean {
  for (const { method } of methodSitesOf(waitPlace)) {
    if (!method.owner.jdk) break;
    if (name.test(method.name)) return true;
  }
  return false;
}

function holdersOf(lock: HeapObject, mode: LockMode): JavaThread[] {
  return [...lock.cls.vm.threads.live].filter(({ locks }) =>
    heldLocks(locks).some((held) => held.lock === lock && held.mode === mode),
  );
}

/** A reader lets a writer go first that is before it in the lock's queue. */
function writerBefore(reader: JavaThread, lock: HeapObject): JavaThread | null {
  let node = lock.$tail as Reference;
  while (node !== null && node.$waiter !== reader.object) node = node.$prev as Reference;
  while (node !== null && (node.$waiter === null || node.cls.name.endsWith('$SharedNode')))
    node = node.$prev as Reference;
  return threadOf(node?.$waiter as Reference);
}

function awaitedOnReadWriteLock(thread: JavaThread, lock: HeapObject): JavaThread[] {
  if (!waitsIn(thread, /Shared/)) return holdersOf(lock, 'shared');
  const writer = writerBefore(thread, lock);
  return writer === null ? [] : [writer];
}

/** A thread whose stamp another has released still seems to hold it, so the claims may conflict. */
function awaitedOnStampedLock(thread: JavaThread, lock: HeapObject): JavaThread[] {
  const writers = holdersOf(lock, 'exclusive');
  const readers = holdersOf(lock, 'shared');
  if (writers.length === 0) return waitsIn(thread, /^acquireWrite$/) ? readers : [];
  return writers.length + readers.length === 1 ? writers : [];
}

function awaitedInPark(thread: JavaThread): JavaThread[] {
  const lock = lockNeededBy(thread);
  if (lock === null) return [];
  const owner = threadOf(lock.$exclusiveOwnerThread as Reference);
  // A thread that takes a home-made mutex twice uses it as a semaphore.
  if (owner !== null) return owner === thread ? [] : [owner];
  if (lock.cls.name.startsWith(READ_WRITE_LOCK)) return awaitedOnReadWriteLock(thread, lock);
  return lock.cls.name === `${LOCKS}StampedLock` ? awaitedOnStampedLock(thread, lock) : [];
}

function awaitedOnMonitor(object: HeapObject): JavaThread[] {
  const { owner } = monitorOf(object);
  return owner === null ? [] : [owner];
}

/** Each of them must act before the thread gets what it waits for. */
export function awaitedBy(thread: JavaThread): JavaThread[] {
  const { wait } = thread;
  switch (wait?.kind) {
    case 'monitor':
      return awaitedOnMonitor(wait.target);
    case 'notify': {
      const joined = joinedBy(thread, wait.target);
      // However a `wait` ends, it must enter the monitor again.
      if (joined === null) return awaitedOnMonitor(wait.target);
      return joined === thread ? [] : [joined];
    }
    case 'class-initialization':
      return [wait.initializer];
    case 'park':
      return awaitedInPark(thread);
    default:
      return [];
  }
}

/** For a thread that awaits others: whether a timeout, an interrupt or a third thread can end that. */
export function canBeFreed(thread: JavaThread): boolean {
  const { wait, deadline } = thread;
  if (deadline !== Infinity) return true;
  if (wait?.kind === 'notify') return joinedBy(thread, wait.target) !== null;
  if (wait?.kind !== 'park') return false;
  const lock = lockNeededBy(thread) as HeapObject;
  if (!isOwnedLock(lock)) return true;
  return lock === blockerOf(thread) && waitsIn(thread, /Interruptibly$|^tryLock$/);
}

/** A shortest cycle from `start` back to it, of admitted threads. Each awaits the next. */
export function cycleThrough(
  start: JavaThread,
  admits: (thread: JavaThread) => boolean,
): JavaThread[] | undefined {
  const reachedFrom = new Map<JavaThread, JavaThread | undefined>([[start, undefined]]);
  for (const thread of reachedFrom.keys()) {
    const awaited = awaitedBy(thread);
    if (awaited.length === 0 || !admits(thread)) continue;
    if (awaited.includes(start)) return pathTo(thread, reachedFrom);
    for (const next of awaited) if (!reachedFrom.has(next)) reachedFrom.set(next, thread);
  }
  return undefined;
}

function pathTo(
  last: JavaThread,
  reachedFrom: ReadonlyMap<JavaThread, JavaThread | undefined>,
): JavaThread[] {
  const path = [];
  for (let each: JavaThread | undefined = last; each; each = reachedFrom.get(each)) path.push(each);
  return path.reverse();
}
