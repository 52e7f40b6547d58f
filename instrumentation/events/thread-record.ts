import type { HeldLock } from './held-locks.js';
import type { Holder, SyncVariable } from './holder.js';
import type { Place } from './place.js';
import { SyncHistory } from './sync-history.js';
import type { Epoch, ThreadId } from './epochs.js';

/** Takes a thread's accesses in the detectors' place, until it commits. */
export interface OpenTransaction {
  add(holder: Holder, first: number, count: number, isWrite: boolean, place: Place): void;
}

/** The kinds of call whose acquires do not order what the thread does afterwards: see `policy/incidental.ts`. */
export const QUIET_CALLS = ['logging', 'pool', 'random'] as const;
export type QuietCall = (typeof QUIET_CALLS)[number];

/** The latest release by another thread that a thread acquired only within a quiet call. */
export interface Withheld {
  readonly epoch: Epoch;
  readonly variable: SyncVariable;
  /** Null for a method whose role is quiet. */
  readonly call: QuietCall | null;
}

/** A thread, as the instrumentation sees it. */
export abstract class ThreadRecord {
  /** From 1, and never reused: a reused id would make a new thread seem to follow the old one. */
  id: ThreadId = 0;
  /** The current span: see `epochs.ts`. */
  epoch: Epoch = 0;
  /** The last epoch in which a write was checked. */
  lastWriteEpoch: Epoch = 0;
  /** The last constructor's end that it was found to be ordered after. */
  knownFreeze: Epoch = 0;
  /**
   * Whether every other thread, present or future, comes after what it does now. Its accesses to a
   * holder with an empty shadow then race with nothing, and need neither a check nor a record.
   */
  isSole = false;
  locks: HeldLock | null = null;
  /** In a run with listeners: where it is taking the lock that they are told of. */
  lockingAt: Place | null = null;
  startedBy: ThreadRecord | null = null;
  startedAt: Place | null = null;
  daemon = false;
  /** The memory model's slot. Null unless the thread is in a transaction. */
  transaction: OpenTransaction | null = null;
  readonly history = new SyncHistory();
  /** The thread's last release fence. */
  releaseFence: SyncVariable | null = null;
  /** What its next acquire fence will acquire: the variables it has read in opaque mode. */
  opaqueReads: Set<SyncVariable> | null = null;

  /** The quiet call that it is in. */
  quietCall: QuietCall | null = null;
  /** By the releasing thread, for reports. */
  withheldFrom: Map<ThreadRecord, Withheld> | null = null;

  /**
   * Whether what it acquires from the variable now counts only inside its quiet calls. The VM's own
   * edges, such as a class's initialization, are given to a thread just once, and so always count.
   */
  withholds({ kind }: SyncVariable): boolean {
    return this.quietCall !== null && (kind === 'volatile' || kind === 'monitor');
  }

  /** The name that the program gave it, which need not be unique. */
  abstract name(): string;
}
