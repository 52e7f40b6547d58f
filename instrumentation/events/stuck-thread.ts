import type { HeldLock } from './held-locks.js';
import type { Holder } from './holder.js';
import type { Place } from './place.js';
import type { ThreadRecord } from './thread-record.js';

/** One thread of a deadlock. */
export interface StuckThreadRecord {
  readonly thread: ThreadRecord;
  readonly place: Place;
  /** Where the wait is only predicted: what the thread held then. */
  readonly locks?: HeldLock;
  readonly kind: 'monitor' | 'notify' | 'park' | 'join' | 'class-initialization' | 'io' | 'spin';
  readonly target: Holder | null;
  /** The thread that holds the target, or that is being joined. */
  readonly heldBy: ThreadRecord | null;
}
