/** The interface that a detector implements: events in, races out. */
import type { Epoch, Epochs } from './epochs.js';
import type { Cells, Holder, SyncVariable } from './holder.js';
import type { Access } from './place.js';
import type { ThreadRecord } from './thread-record.js';

export type AccessKind = 'read' | 'write';

/**
 * An access event. It is a list of arguments so that an access allocates nothing.
 * The detector's words for the variable (`holder`, `index`) start at `cells[at]`.
 */
export type AccessHandler = (
  thread: ThreadRecord,
  cells: Cells,
  at: number,
  access: Access,
  holder: Holder,
  index: number,
) => void;

export interface Detector {
  readonly read: AccessHandler;
  readonly write: AccessHandler;
  /** Everything released to `variable` so far happens before what the thread does next. */
  acquire(thread: ThreadRecord, variable: SyncVariable): void;
  /** The thread's epoch advances after this event, and after `fork`. */
  release(thread: ThreadRecord, variable: SyncVariable): void;
  /** A thread begins. One that the VM starts by itself has no parent. */
  fork(parent: ThreadRecord | null, child: ThreadRecord): void;
  /** The thread has seen that `ended` has ended. */
  join(thread: ThreadRecord, ended: ThreadRecord): void;
  /** Whether the end of `epoch` is known to happen before what the thread does next. */
  isOrdered(epoch: Epoch, thread: ThreadRecord): boolean;
}

export interface RaceSide {
  readonly kind: AccessKind;
  readonly thread: ThreadRecord;
  readonly epoch: Epoch;
  readonly access: Access;
}

/** Only a `data-race` is proven. An `object-race` is on the holder as a whole. */
export type RaceKind = 'data-race' | 'potential-race' | 'object-race';

export interface Race {
  readonly kind: RaceKind;
  readonly detector: string;
  readonly holder: Holder;
  readonly index: number;
  readonly earlier: RaceSide;
  readonly later: RaceSide;
  /** Says in a sentence or two why the detector sees a race. Called at once, if at all. */
  explain?(names: Names): string;
}

/** Whether a suppression matches the stack of either access. */
export function isSuppressed({ earlier, later }: Race): boolean {
  return earlier.access.place.isSuppressed || later.access.place.isSuppressed;
}

/** The names that the report uses. */
export interface Names {
  thread(thread: ThreadRecord): string;
  object(holder: Holder): string;
  syncVariable(variable: SyncVariable): string;
}

export interface DetectorContext {
  readonly epochs: Epochs;
  /** Where this detector keeps its state in `SyncVariable.states` and `HolderNotes.states`. */
  readonly slot: number;
  /** Returns false if the memory model excuses the race, or may yet. */
  report(race: Race): boolean;
}

export interface DetectorDefinition {
  readonly name: string;
  readonly wordsPerVariable: number;
  /** Its own words that hold the epoch of the last read and write, for the `redundant` filter to use. */
  readonly epochWords?: Readonly<Record<AccessKind, number>>;
  /**
   * Set this if a variable's whole state is in its words, and no object in a word is ever changed.
   * The `span` filter then copies words, and lets one event stand for variables with equal words.
   */
  readonly sharesShadows?: boolean;
  /**
   * Set this if it reports only accesses that nothing orders. The `redundant` filter then drops a
   * variable's first accesses, for as long as only one thread exists.
   */
  readonly followsHappensBefore?: boolean;
  /** Set this if locks order nothing for it. The `redundant` filter can then drop more. */
  readonly usesLocksets?: boolean;
  /** Set this if a repeat can change its verdict. `span` and `redundant` are then off. */
  readonly needsRepeats?: boolean;
  create(context: DetectorContext): Detector;
}
