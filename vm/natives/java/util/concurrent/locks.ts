/**
 * Keeps track of who holds the locks of `java.util.concurrent`, for reports and for optimistic reads.
 * What they order comes from the atomic operations that they really perform, except for a reader.
 */
import type { Place } from '../../../../../instrumentation/events/place.js';
import type { HeapObject } from '../../../../heap/heap-object.js';
import type { Reference, Value } from '../../../../heap/values.js';
import { followWriters } from '../../../../ordering/read-write-locks.js';
import type { JavaThread } from '../../../../threads/java-thread.js';
import { type NativeClass, type Observer, WordNative } from '../../../native.js';

const LOCKS = 'java/util/concurrent/locks';
/** A pool's worker locks itself around each task, which tells a user nothing. */
const POOL_WORKER = 'java/util/concurrent/ThreadPoolExecutor$Worker';
/** The bit of a `StampedLock` stamp that says write mode, and those that say any mode. */
const WRITE_BIT = 0x80;
const MODE_BITS = 0xff;

export const ownableSynchronizer: NativeClass = {
  className: `${LOCKS}/AbstractOwnableSynchronizer`,
  methods: {
    'setExclusiveOwnerThread(Ljava/lang/Thread;)V': new WordNative(
      (thread, place, self: HeapObject, owner: Reference) => {
        self.$exclusiveOwnerThread = owner;
        if (!place.mode.orders || self.cls.name === POOL_WORKER) return;
        thread.lockingAt = place;
        if (owner === null) thread.vm.sync.unlocked(thread, self, 'exclusive');
        else thread.vm.sync.locked(thread, self, 'exclusive');
      },
    ),
  },
};

const readLocked: Observer = (thread, self: HeapObject, result, place) => {
  thread.lockingAt = place;
  // A mock's constructor has not run, so it has no synchronizer.
  if (result === 0 || self.$sync === null) return;
  followWriters(thread, self.$sync as HeapObject);
  thread.vm.sync.locked(thread, self.$sync as HeapObject, 'shared');
};

export const readLock: NativeClass = {
  className: `${LOCKS}/ReentrantReadWriteLock$ReadLock`,
  observers: {
    lock: (thread, self, _, place) => readLocked(thread, self, 1, place),
    lockInterruptibly: (thread, self, _, place) => readLocked(thread, self, 1, place),
    tryLock: readLocked,
    unlock: (thread, self: HeapObject) =>
      thread.vm.sync.unlocked(thread, self.$sync as HeapObject, 'shared'),
  },
};

function isValid(thread: JavaThread, stamp: Value): boolean {
  return stamp !== 0 || thread.high !== 0;
}

function released(thread: JavaThread, lock: HeapObject): void {
  thread.vm.sync.unlocked(thread, lock, 'exclusive');
  thread.vm.sync.unlocked(thread, lock, 'shared');
}

/** The thread now holds whatever the stamp that it was given says. */
function stamped(thread: JavaThread, lock: HeapObject, stamp: Value, place: Place): void {
  if (!isValid(thread, stamp)) return;
  thread.lockingAt = place;
  released(thread, lock);
  const bits = (stamp as number) & MODE_BITS;
  if (bits === 0) return;
  followWriters(thread, lock);
  thread.vm.sync.locked(thread, lock, bits & WRITE_BIT ? 'exclusive' : 'shared');
}

/** A conversion validates an optimistic stamp. */
function converted(thread: JavaThread, lock: HeapObject, stamp: Value, place: Place): void {
  thread.vm.pipeline.optimisticReads.validated(thread, lock, isValid(thread, stamp));
  stamped(thread, lock, stamp, place);
}

export const stampedLock: NativeClass = {
  className: `${LOCKS}/StampedLock`,
  observers: {
    tryOptimisticRead: (thread, self: HeapObject) =>
      thread.vm.pipeline.optimisticReads.begin(thread, self),
    validate: (thread, self: HeapObject, valid) =>
      thread.vm.pipeline.optimisticReads.validated(thread, self, valid !== 0),
    writeLock: stamped,
    tryWriteLock: stamped,
    writeLockInterruptibly: stamped,
    readLock: stamped,
    tryReadLock: stamped,
    readLockInterruptibly: stamped,
    tryConvertToWriteLock: converted,
    tryConvertToReadLock: converted,
    tryConvertToOptimisticRead: (thread, self: HeapObject, stamp, place) => {
      const hasStamp = isValid(thread, stamp);
      converted(thread, self, stamp, place);
      if (hasStamp) thread.vm.pipeline.optimisticReads.begin(thread, self);
    },
    unlockWrite: released,
    unlockRead: released,
    tryUnlockWrite: released,
    tryUnlockRead: released,
    unstampedUnlockWrite: released,
    unstampedUnlockRead: released,
  },
};
