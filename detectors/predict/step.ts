/** A run, in the terms in which prediction reorders it. */
import type { Holder } from '../../instrumentation/holder.js';
import type { Access } from '../../instrumentation/place.js';
import type { ThreadRecord } from '../../instrumentation/thread-record.js';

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

export class Step {
  constructor(
    readonly thread: ThreadRecord,
    public action: Action,
    /** The variable or the lock. Only its identity matters, unless it is a `PlainVariable`. */
    readonly target: object,
    /** How far the thread has come with this step: see `Progress`. */
    public progress: number,
    /** Of a read or a write. */
    readonly access: Access | null = null,
    readonly epoch = 0,
  ) {}
}

export class PlainVariable {
  /** The last access: its thread, that thread's count of synchronizations, and whether it wrote. */
  lastThread: ThreadRecord | null = null;
  lastSpan = 0;
  wasWritten = false;

  constructor(
    readonly holder: Holder,
    readonly index: number,
  ) {}
}

/** Whether the value that a step reads is free to change, because nothing is decided by it. */
export type Looseness = (step: Step) => boolean;

export const STRICT: Looseness = () => false;
