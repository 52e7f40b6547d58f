/**
 * The `escape` filter skips accesses to an object that only its creator can reach so far.
 *
 * If the object is then published safely, they could not have raced. If it is published by a race,
 * that race is still found, and the ones that follow from it are lost. Locks are never skipped: one
 * that is taken before its object escapes still orders what comes after.
 */
import type { Holder } from '../events/holder.js';

export class Escape {
  /** The VM's own objects, and the statics, can be reached by every thread from the start. */
  isLocal(holder: Holder): boolean {
    return holder.header?.escaped !== true && holder.origin.mode.orders;
  }

  /** Called for every store of a reference, by whatever code and in whatever mode. */
  stored(holder: Holder, value: Holder | null): void {
    if (value !== null && !this.isLocal(holder)) this.publish(value);
  }

  publish(root: Holder): void {
    const pending = [root];
    for (let holder = pending.pop(); holder !== undefined; holder = pending.pop()) {
      if (holder.header?.escaped) continue;
      holder.notes().escaped = true;
      for (const next of holder.references()) pending.push(next);
    }
  }
}
