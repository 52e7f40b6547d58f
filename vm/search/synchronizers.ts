/**
 * The locks, conditions, latches and semaphores of `java.util.concurrent`. A call of one is a single
 * step of a search, up to its return or to where it parks. A thread that has parked takes another
 * step to try again, so who gets a contended lock is still chosen.
 */
import type { Place } from '../../instrumentation/events/place.js';
import { Flag } from '../classfile/access-flags.js';
import { methodSitesOf } from '../code/method-site.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Reference } from '../heap/values.js';
import type { Method } from '../loading/method.js';
import type { JavaThread } from '../threads/java-thread.js';
import { lockNeededBy, lockOfCondition } from '../threads/waits-for.js';
import { type LockUse, type Operation, Whole } from './strategy.js';

const LOCKS = 'java/util/concurrent/locks/';
const UNFAIR_LOCK = `${LOCKS}ReentrantLock$NonfairSync`;
const LOCK_CLASSES = new Set(
  [
    'ReentrantLock',
    'ReentrantReadWriteLock',
    'ReentrantReadWriteLock$ReadLock',
    'ReentrantReadWriteLock$WriteLock',
    'AbstractQueuedSynchronizer$ConditionObject',
    'AbstractQueuedLongSynchronizer$ConditionObject',
  ].map((name) => LOCKS + name),
);
const COUNTER_CLASSES = new Set([
  'java/util/concurrent/CountDownLatch',
  'java/util/concurrent/Semaphore',
]);
/** What these return, no other thread can change. */
const UNSHARED =
  /^(?:<init>|newCondition|(?:read|write)Lock|isFair|isOwnedBy)$|ByCurrentThread$|HoldCount$/;
const UNTIMED_CONDITION_USE = /^(?:await|awaitUninterruptibly|signal|signalAll)\(\)/;

/** Only a cache: a place's stack never changes. */
const INSIDE = new WeakMap<Place, boolean>();

export function isSynchronizerMethod(method: Method): boolean {
  const { owner, name } = method;
  if (!LOCK_CLASSES.has(owner.name) && !COUNTER_CLASSES.has(owner.name)) return false;
  return !method.has(Flag.static) && !method.has(Flag.private) && !UNSHARED.test(name);
}

function findSynchronizerCall(place: Place): boolean {
  for (const { method } of methodSitesOf(place)) {
    if (!method.owner.jdk) return false;
    if (isSynchronizerMethod(method)) return true;
  }
  return false;
}

export function isInSynchronizer(place: Place): boolean {
  let isInside = INSIDE.get(place);
  if (isInside === undefined) INSIDE.set(place, (isInside = findSynchronizerCall(place)));
  return isInside;
}

/** Which thread a fair lock serves next depends on when a condition's waiter joins its queue. */
function lockUseOf({ owner, name, descriptor }: Method, isUnfair: boolean): LockUse | undefined {
  if (COUNTER_CLASSES.has(owner.name)) return undefined;
  if (name === 'lock' || name === 'lockInterruptibly') return 'acquires';
  if (name === 'unlock') return 'as-owner';
  if (!UNTIMED_CONDITION_USE.test(name + descriptor)) return 'probes';
  return isUnfair ? 'as-owner' : undefined;
}

/** Describes the calls of a method. Their variable is the queued synchronizer behind the receiver. */
export function synchronizerCalls(method: Method): (place: Place, self: HeapObject) => Operation {
  const [ifUnfair, otherwise] = [lockUseOf(method, true), lockUseOf(method, false)];
  return (place, self) => {
    const holder = (self.$sync as Reference | undefined) ?? lockOfCondition(self);
    const lockUse = holder?.cls.name === UNFAIR_LOCK ? ifUnfair : otherwise;
    return { kind: 'write', place, holder, index: Whole.synchronizer, lockUse };
  };
}

/** What a thread that is parked in a synchronizer does when it wakes. */
export function retryOf(thread: JavaThread): Operation {
  const holder = lockNeededBy(thread);
  const isTimedLock = thread.deadline !== Infinity && holder?.cls.name.startsWith(LOCKS);
  const lockUse = isTimedLock ? 'probes' : 'acquires';
  return { kind: 'write', place: thread.waitPlace, holder, index: Whole.synchronizer, lockUse };
}

/** Whether the operation would only join the queue of a lock that any newcomer may take once it is free. */
export function onlyQueues(thread: JavaThread, { lockUse, holder }: Operation): boolean {
  const lock = holder as Reference;
  if (lockUse !== 'acquires' || lock?.cls.name !== UNFAIR_LOCK) return false;
  return lock.$exclusiveOwnerThread !== null && lock.$exclusiveOwnerThread !== thread.object;
}
