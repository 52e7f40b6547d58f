/** What a search decides, and what it is told. */
import type { Holder } from '../../instrumentation/events/holder.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';

export type OperationKind =
  | 'lock'
  | 'read'
  | 'write'
  | 'initialize'
  | 'park'
  | 'unpark'
  | 'interrupt'
  /** Asks whether a thread is alive, or for its state. */
  | 'inspect'
  /** The application reads the time. */
  | 'clock'
  | 'end'
  | 'wait'
  /** By `Thread.yield`, or after a long stretch with no synchronization. */
  | 'yield';

/** The `index` of an operation on an object as a whole. */
export const Whole = {
  monitor: -1,
  permit: -2,
  life: -3,
  initialization: -4,
  synchronizer: -5,
  classes: -6,
} as const;

/**
 * How an operation uses a lock of `java.util.concurrent`: it waits for it as long as it takes, it acts
 * as its owner, or it can tell whether the lock is held or who is in its queue.
 */
export type LockUse = 'acquires' | 'as-owner' | 'probes';

/** What a thread has stopped in front of. */
export interface Operation {
  readonly kind: OperationKind;
  readonly place: Place;
  readonly holder: Holder | null;
  readonly index: number;
  /** An access that is no synchronization: see `RacyAccesses`. */
  readonly isPlain?: boolean;
  readonly lockUse?: LockUse;
}

export type MoveKind = 'run' | 'notify' | 'timeout' | 'spurious-wake-up' | 'delay';

/**
 * A `run` lets a thread perform its operation and go on to its next. A `delay` lets time pass before it
 * reads the clock. The others end a wait.
 */
export interface Move {
  readonly kind: MoveKind;
  readonly thread: ThreadRecord;
  readonly operation: Operation;
  /** The thread has yielded, or keeps coming back to one place: it may be waiting for another. */
  readonly spins: boolean;
  /** A timeout that is too far off to fire early. It is for threads that spin until it does. */
  readonly isLate?: boolean;
}

export interface Strategy {
  /** Either all moves are of the kind `notify`, or the first is a `run`. There may be just one. */
  choose(moves: readonly Move[]): Move;
}
