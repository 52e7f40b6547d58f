/** What the instrumentation knows of the heap. A variable is a holder and an index into it. */
import type { Place } from './place.js';
import type { Epoch } from './epochs.js';

export interface FieldInfo {
  /** `Owner.field`, with the declaring class's binary name. */
  readonly qualifiedName: string;
  readonly jdk: boolean;
  /** Known only of a live VM's fields. */
  readonly isReference?: boolean;
}

/** An object, an array, or the static fields of a class. */
export interface Holder {
  /** Where it was allocated. Kept for arrays, and for objects that have JDK state. */
  readonly origin: Place;
  /** The JDK object of which this is a part: see `ownership.ts`. */
  owner: Holder | null;
  /** Null until `notes` is first called. */
  readonly header: HolderNotes | null;
  notes(): HolderNotes;
  /** Null for an array. */
  fieldAt(index: number): FieldInfo | null;
  /** As the source spells it: `shop.Cart`, `int[]`. */
  typeName(): string;
  /** The nearest of its classes that belongs to the JDK. */
  jdkTypeName(): string;
  isArray(): boolean;
  references(): Iterable<Holder>;
}

/** A block of shadow words, whose meaning belongs to the detectors. A word starts as the number 0. */
export type Cells = unknown[];

export type SyncKind =
  | 'monitor'
  | 'volatile'
  | 'interrupt'
  | 'class-initialization'
  | 'linkage'
  | 'transaction'
  | 'fence'
  /** Bytes that the program sends to itself through a socket or a pipe. */
  | 'message'
  | 'collection'
  /** Of a task to a pool. */
  | 'submission';

/** Something that one thread releases and another acquires. */
export class SyncVariable {
  /** Until it is, acquiring it orders nothing, and is no event. */
  released = false;
  /** The epoch that its latest release ended. */
  releasedAt: Epoch = 0;
  /** See `lock-or-message.ts`. */
  isLock: boolean | undefined = undefined;
  /** The release fences that came before an opaque write to it, one for each thread. */
  fences: Map<number, SyncVariable> | null = null;
  /** For the `ThreadClocks` at slot 0. Kept here, an acquire seldom has to fetch anything else. */
  summary = 0;
  clock: unknown = null;
  private knownStates: unknown[] | null = null;

  constructor(
    readonly kind: SyncKind,
    readonly holder: Holder | null,
    /** Which of the holder's variables, for a volatile one. */
    readonly index = 0,
  ) {}

  /** Each detector's own state, at the detector's slot. */
  get states(): unknown[] {
    return (this.knownStates ??= [undefined]);
  }
}

/** What few holders need, kept apart so that the rest do not pay for it. */
export class HolderNotes {
  /** Most holders have no more volatiles than these two, and an array is two more fetches away. */
  firstIndex = -1;
  firstVolatile: SyncVariable | undefined = undefined;
  secondIndex = -1;
  secondVolatile: SyncVariable | undefined = undefined;
  /** The others, by variable index. */
  volatiles: (SyncVariable | undefined)[] | null = null;
  /** Each detector's own state, at the detector's slot. */
  states: unknown[] | null = null;
  /** The `span` filter's slots, for an array. */
  ranges: unknown = null;
  repeatsSinceScan = 0;
  /** By variable index: see `transaction.ts`. */
  commits: (SyncVariable | undefined)[] | null = null;
  /** The memory model's slot: see `frozen-views.ts`. */
  frozenMarks: unknown = null;
  /** See `filters/escape.ts`. */
  escaped = false;
  /** See `lent-arrays.ts`. */
  isLent = false;
  /** Of an object, in a run with listeners. Unlike `origin`, it is kept for the application's too. */
  allocatedAt: Place | null = null;
}
