/**
 * Accesses to one object's fields that follow each other with no event between them, as those of a
 * constructor do. Like a single place (`field-checks.ts`), the group remembers what it last made of
 * a shared block, so that the next object takes the result of all its checks at once.
 */
import { type FieldChecks, transitionAt } from './field-checks.js';
import type { HeldLock } from '../../events/held-locks.js';
import type { Place, Site } from '../../events/place.js';
import type { FieldCells, FieldHolder } from '../../shadow/cells.js';
import type { SitePath } from '../../events/site-path.js';
import type { ThreadRecord } from '../../events/thread-record.js';
import type { Epoch } from '../../events/epochs.js';

export interface FieldAccess {
  readonly site: Site;
  readonly index: number;
  /** See `seenBit`. */
  readonly position: number;
  readonly isWrite: boolean;
}

/** A method is mostly called from a few places in turn. A power of two. */
const REMEMBERED_CALLERS = 32;

/** What the group last did for one caller. */
class Outcome {
  before: FieldCells | null = null;
  after: FieldCells | null = null;
  caller: Place | null = null;
  epoch: Epoch = 0;
  locks: HeldLock | null = null;
  wasTaken = false;
}

/** Never changed, so they never apply. */
const NO_OUTCOME = new Outcome();
const NO_OUTCOMES = Array.from({ length: REMEMBERED_CALLERS }, () => NO_OUTCOME);

export class FieldGroup {
  readonly accesses: FieldAccess[] = [];
  /** By the caller's hash. */
  private outcomes = NO_OUTCOMES;

  /** `calls` leads from a caller to the call of the method that makes the accesses, if it is inlined. */
  constructor(
    private readonly fields: FieldChecks,
    private readonly calls: SitePath | null,
  ) {}

  /** Returns the holder's new block. */
  check(thread: ThreadRecord, caller: Place, holder: FieldHolder, cells: FieldCells): FieldCells {
    const known = this.outcomes[caller.hash & (REMEMBERED_CALLERS - 1)];
    if (
      known.epoch !== thread.epoch ||
      known.before !== cells ||
      known.caller !== caller ||
      known.locks !== thread.locks
    )
      return this.checkEach(thread, caller, holder, cells);
    known.wasTaken = true;
    return known.after as FieldCells;
  }

  private checkEach(
    thread: ThreadRecord,
    caller: Place,
    holder: FieldHolder,
    before: FieldCells,
  ): FieldCells {
    if (before.isExemptFor(thread)) return before;
    const { fields, accesses } = this;
    const call = this.calls === null ? caller : this.calls.from(caller);
    if (before.shared || thread.transaction !== null)
      return this.checkShared(thread, caller, call, holder, before);
    for (let position = 0; position < accesses.length; position++) {
      const { site, index, isWrite } = accesses[position];
      fields.check(thread, holder, before, index, isWrite, call.child(site));
    }
    return before;
  }

  private checkShared(
    thread: ThreadRecord,
    caller: Place,
    call: Place,
    holder: FieldHolder,
    before: FieldCells,
  ): FieldCells {
    const { fields, accesses, outcomes } = this;
    const { races } = fields;
    const slot = caller.hash & (REMEMBERED_CALLERS - 1);
    const { wasTaken } = outcomes[slot];
    let after = before;
    for (let position = 0; position < accesses.length; position++) {
      const { site, index, isWrite } = accesses[position];
      const place = call.child(site);
      const transition = wasTaken ? transitionAt(place) : null;
      if (transition !== null) transition.unused = 0;
      after = fields.access(thread, holder, after, index, isWrite, place);
    }
    if (wasTaken) outcomes[slot].wasTaken = false;
    if (!after.shared || after === before || races !== fields.races) return after;
    const outcome = this.ownOutcome(slot);
    outcome.before = before;
    outcome.after = after;
    outcome.caller = caller;
    outcome.epoch = thread.epoch;
    outcome.locks = thread.locks;
    return after;
  }

  private ownOutcome(slot: number): Outcome {
    if (this.outcomes === NO_OUTCOMES) this.outcomes = NO_OUTCOMES.slice();
    if (this.outcomes[slot] === NO_OUTCOME) this.outcomes[slot] = new Outcome();
    return this.outcomes[slot];
  }
}
