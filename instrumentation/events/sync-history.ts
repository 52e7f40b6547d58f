/** A thread's latest synchronizations, so that a report can say what came just before an access. */
import { type HeldLock, heldLocks } from './held-locks.js';
import type { SyncVariable } from './holder.js';
import type { ThreadRecord } from './thread-record.js';
import type { Epoch } from './epochs.js';

export type SyncEvent =
  | { readonly action: 'acquire' | 'release'; readonly target: SyncVariable }
  | { readonly action: 'fork' | 'join' | 'begin'; readonly target: ThreadRecord | null };

/** A power of two. */
const CAPACITY = 32;

export class SyncHistory {
  /** Three entries for each event: the epoch in which it came, its action, and its target. */
  private readonly ring: unknown[] = [null];
  private count = 0;

  add(epoch: Epoch, action: SyncEvent['action'], target: SyncEvent['target']): void {
    const at = 3 * (this.count++ & (CAPACITY - 1));
    this.ring[at] = epoch;
    this.ring[at + 1] = action;
    this.ring[at + 2] = target;
  }

  /** Undefined before the first. */
  latest(): SyncEvent | undefined {
    return this.eventAt(this.count - 1)?.event;
  }

  /**
   * The last event that surely came before an access that was made in `epoch` under `locks`.
   * Undefined if it has been forgotten. An acquire does not end an epoch, so one in the access's
   * own epoch is known to come first only if the access held that lock.
   */
  before(epoch: Epoch, locks: HeldLock | null): SyncEvent | undefined {
    const held = heldLocks(locks).map(({ lock }) => lock);
    for (let position = this.count - 1; ; position--) {
      const entry = this.eventAt(position);
      if (entry === undefined) return undefined;
      const { event } = entry;
      const tookHeldLock =
        event.action === 'acquire' && held.some((lock) => lock === event.target.holder);
      if (
        entry.epoch < epoch ||
        event.action === 'begin' ||
        (entry.epoch === epoch && tookHeldLock)
      )
        return event;
    }
  }

  /** Whether one of its last events before `epoch` started `other`, or released what that has acquired. */
  handsOverTo(other: ThreadRecord, epoch: Epoch): boolean {
    const acquired = other.history
      .eventsBefore(Infinity)
      .filter(({ action }) => action === 'acquire');
    return this.eventsBefore(epoch).some(({ action, target }) => {
      if (action === 'fork') return target === other;
      return action === 'release' && acquired.some((each) => each.target === target);
    });
  }

  private eventsBefore(epoch: Epoch): SyncEvent[] {
    const entries = Array.from({ length: CAPACITY }, (_, back) =>
      this.eventAt(this.count - 1 - back),
    );
    return entries.flatMap((entry) => (entry && entry.epoch < epoch ? entry.event : []));
  }

  private eventAt(position: number): { epoch: Epoch; event: SyncEvent } | undefined {
    if (position < Math.max(0, this.count - CAPACITY)) return undefined;
    const [epoch, action, target] = this.ring.slice(3 * (position & (CAPACITY - 1)));
    return { epoch: epoch as number, event: { action, target } as SyncEvent };
  }
}
