/** The first step for an access that compiled code could not skip: is it to be checked, and now? */
import type { Escape } from './escape.js';
import type { Holder } from '../events/holder.js';
import type { Place } from '../events/place.js';
import type { Scope } from './scope.js';
import type { ThreadRecord } from '../events/thread-record.js';

export class Admission {
  /** False in the common run, where every access goes straight through. */
  readonly isActive: boolean;
  accesses = 0;

  constructor(
    private readonly scope: Scope | null,
    private readonly escape: Escape | null,
    countsAccesses: boolean,
  ) {
    this.isActive = scope !== null || escape !== null || countsAccesses;
  }

  /** `count` consecutive variables, from `index`. */
  passes(
    thread: ThreadRecord,
    holder: Holder,
    index: number,
    count: number,
    isWrite: boolean,
    place: Place,
  ): boolean {
    if (!this.countIfInScope(place, count) || this.escape?.isLocal(holder)) return false;
    thread.transaction?.add(holder, index, count, isWrite, place);
    return thread.transaction === null;
  }

  countIfInScope(place: Place, count: number): boolean {
    if (this.scope?.contains(place) === false) return false;
    this.accesses += count;
    return true;
  }
}
