import type { Holder } from './holder.js';
import type { Inspector } from './inspector.js';

/** What a live VM can also tell about an object that is used as a lock. */
export interface LockInspector extends Inspector {
  isInterned(lock: Holder): boolean;
  /** How code in the class of the holder's field would name the lock, as in `@GuardedBy`. */
  lockExpression(holder: Holder, index: number, lock: Holder): string | undefined;
}
