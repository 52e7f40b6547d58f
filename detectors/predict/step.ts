/** A run, in the terms in which prediction reorders it. */
import type { Holder, SyncVariable } from '../../instrumentation/events/holder.js';
import type { Access } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import type { Epoch } from '../../instrumentation/events/epochs.js';

export type Action =
  /** Only these two can race. */
  | 'read'
  | 'write'
  /** All synchronization but locking is a store to something, and a load of what was stored. */
  | 'load'
  | 'store'
  /** A load and a store in one. */
  | 'update'
  /** A store that adds to the earlier ones, as an interrupt does. */
  | 'post'
  | 'lock'
  | 'unlock'
  /** The same for a read lock. */
  | 'share'
  | 'unshare';

const NO_LOCKS: readonly Holder[] = [];

/** A variable or a lock. */
export class Target {
  // See `relevance.ts`. The numbers are of the last half-window that each holds for.
  lastUser: ThreadRecord | null = null;
  usedIn = 0;
  /** It was used there, and later by another thread. */
  sharedIn = 0;
  changedIn = 0;
  /** Posts that nobody loads need no order among themselves. */
  loadedIn = 0;
  guardedIn = 0;
  guards = NO_LOCKS;
}

export class SyncTarget extends Target {
  constructor(readonly variable: SyncVariable) {
    super();
  }
}

/** Steps are used again, since millions of them would each outlive a collection. */
export class Step {
  thread!: ThreadRecord;
  action: Action = 'read';
  target!: Target;
  /** How far the thread has come with this step: see `Progress`. */
  progress = 0;
  /** Of a read or a write. */
  access: Access | null = null;
  epoch: Epoch = 0;
}

export class PlainVariable extends Target {
  /** Of the last access: its thread's count of synchronizations, and whether it wrote. */
  lastSpan = 0;
  wasWritten = false;
  lastAccess: Access | null = null;

  constructor(
    readonly holder: Holder,
    readonly index: number,
  ) {
    super();
  }
}

/** Whether the value that a step reads is free to change, because nothing is decided by it. */
export type Looseness = (step: Step) => boolean;

export const STRICT: Looseness = () => false;
