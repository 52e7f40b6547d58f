/**
 * Accesses to one object's fields that follow each other with no event between them, as those of a
 * constructor do. Like a single place (`field-checks.ts`), the group remembers what it last made of
 * a shared block, so that the next object takes the result of all its checks at once.
 */
import type { FieldChecks } from './field-checks.js';
import type { HeldLock } from './held-locks.js';
import type { FieldHolder } from './holder.js';
import type { Place, Site } from './place.js';
import type { FieldCells } from './shadow.js';
import type { SitePath } from './site-path.js';
import type { ThreadRecord } from './thread-record.js';

export interface FieldAccess {
  readonly site: Site;
  readonly index: number;
  readonly isWrite: boolean;
}

export class FieldGroup {
  readonly accesses: FieldAccess[] = [];
  private before: FieldCells | null = null;
  private after: FieldCells | null = null;
  private caller: Place | null = null;
  private epoch = 0;
  private locks: HeldLock | null = null;
  private wasTaken = false;

  /** `calls` leads from a caller to the call of the method that makes the accesses, if it is inlined. */
  constructor(
    private readonly fields: FieldChecks,
    private readonly calls: SitePath | null,
  ) {}

  /** Returns the holder's new block. */
  check(thread: ThreadRecord, caller: Place, holder: FieldHolder, cells: FieldCells): FieldCells {
    if (
      cells !== this.before ||
      caller !== this.caller ||
      thread.epoch !== this.epoch ||
      thread.locks !== this.locks
    )
      return this.checkEach(thread, caller, holder, cells);
    this.wasTaken = true;
    return this.after as FieldCells;
  }

  private checkEach(
    thread: ThreadRecord,
    caller: Place,
    holder: FieldHolder,
    before: FieldCells,
  ): FieldCells {
    const { fields, accesses, wasTaken } = this;
    const { races } = fields;
    const call = this.calls === null ? caller : this.calls.from(caller);
    let after = before;
    for (let position = 0; position < accesses.length; position++) {
      const { site, index, isWrite } = accesses[position];
      const place = call.child(site);
      if (wasTaken && place.transition !== null) place.transition.unused = 0;
      after = fields.access(thread, holder, after, index, isWrite, place);
    }
    this.wasTaken = false;
    if (after.shared && after !== before && races === fields.races) {
      this.before = before;
      this.after = after;
      this.caller = caller;
      this.epoch = thread.epoch;
      this.locks = thread.locks;
    }
    return after;
  }
}
