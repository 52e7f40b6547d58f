/** The two accesses of a race, as a finding shows them. */
import type { Race, RaceSide } from '../instrumentation/events/detector.js';
import type { SyncEvent } from '../instrumentation/events/sync-history.js';
import type { Describer } from './describer.js';
import type { RacingAccess, RacingPair } from './findings.js';
import { takenLocks } from './taken-locks.js';

function describeSide({ kind, thread, access }: RaceSide, describer: Describer): RacingAccess {
  const stack = describer.stack(describer.beyondAccessors(access.place, 'generated'));
  const accessors = describer.stack(access.place).slice(0, -stack.length);
  return {
    kind,
    ...describer.origin(thread),
    locks: describer.locks(access.locks),
    ...takenLocks(access, describer),
    stack,
    ...(accessors.length > 0 && { accessors }),
  };
}

function syncText({ action, target }: SyncEvent, describer: Describer): string {
  switch (action) {
    case 'acquire':
      return `acquired ${describer.syncVariable(target)}`;
    case 'release':
      return `released ${describer.syncVariable(target)}`;
    case 'begin':
      return target === null ? 'began' : `was started by "${describer.thread(target)}"`;
    case 'fork':
    case 'join':
      return `${action === 'fork' ? 'started' : 'joined'} "${target && describer.thread(target)}"`;
  }
}

/** An access that is being made right now follows everything in its thread's history. */
function lastSyncOf({ thread, epoch, access }: RaceSide, isLater: boolean): SyncEvent | undefined {
  const isNow = isLater && thread.epoch === epoch;
  return isNow ? thread.history.latest() : thread.history.before(epoch, access.locks);
}

export function describePair({ earlier, later }: Race, describer: Describer): RacingPair {
  return [describeSide(earlier, describer), describeSide(later, describer)];
}

/** The pair that a report shows in full also gets its bytecode and what came before it. */
export function describeLeadingPair(race: Race, describer: Describer): RacingPair {
  const [earlier, later] = describePair(race, describer);
  const inFull = (described: RacingAccess, side: RaceSide): RacingAccess => {
    const sync = lastSyncOf(side, side === race.later);
    return {
      ...described,
      ...(sync && { lastSynchronization: syncText(sync, describer) }),
      ...describer.bytecode(describer.beyondAccessors(side.access.place, 'generated')),
    };
  };
  return [inFull(earlier, race.earlier), inFull(later, race.later)];
}
