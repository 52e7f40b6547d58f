/**
 * Checks of fields. With the `span` filter, objects that have been treated alike share one block of
 * shadow words: a place remembers the last block that it changed and what came of it, and the next
 * object with that block just takes the result. A loop that makes a million objects checks one.
 */
import type { Checker } from '../../shadow/checker.js';
import type { Admission } from '../admission.js';
import type { HeldLock } from '../../events/held-locks.js';
import { isTrusted } from '../../policy/ownership.js';
import type { Place } from '../../events/place.js';
import { FieldCells, type FieldHolder, newCells } from '../../shadow/cells.js';
import type { ThreadRecord } from '../../events/thread-record.js';
import type { Epoch } from '../../events/epochs.js';
import type { RepeatTest } from '../../shadow/repeats.js';

/** After this many results that nobody took, a place stops sharing, and tries again after a rest. */
const MAX_UNUSED = 8;
const REST = 1000;

/** What a check at one place last did to a shared block. */
export class Transition {
  before: FieldCells | null = null;
  after: FieldCells | null = null;
  epoch: Epoch = 0;
  locks: HeldLock | null = null;
  /** A native method reads and writes many fields from one place. */
  index = 0;
  isWrite = false;
  unused = 0;
}

export function transitionAt(place: Place): Transition | null {
  return place.transition as Transition | null;
}

export class FieldChecks {
  /** Counted by the pipeline. A check that finds a race is never reused. */
  races = 0;
  private readonly wordsPerVariable: number;
  private readonly repeats: RepeatTest;
  private readonly asksAdmission: boolean;

  constructor(
    private readonly checker: Checker,
    private readonly admission: Admission,
    readonly shares: boolean,
  ) {
    this.wordsPerVariable = checker.wordsPerVariable;
    this.repeats = checker.repeats;
    this.asksAdmission = admission.isActive;
  }

  /** The block that the instances of a class, or its statics, start with. */
  untouchedCells(
    fieldCount: number,
    positions: readonly number[] = Array.from({ length: fieldCount }, (_, index) => index),
  ): FieldCells {
    return new FieldCells(newCells(fieldCount * this.wordsPerVariable), positions);
  }

  /** Returns the holder's new block. The caller stores it, knowing the holder's shape as we do not. */
  access(
    thread: ThreadRecord,
    holder: FieldHolder,
    cells: FieldCells,
    index: number,
    isWrite: boolean,
    place: Place,
  ): FieldCells {
    if (
      (this.asksAdmission || thread.transaction !== null) &&
      !this.admission.passes(thread, holder, index, 1, isWrite, place)
    )
      return cells;
    if (cells.isExemptFor(thread)) return cells;
    const known = transitionAt(place);
    if (
      known !== null &&
      known.before === cells &&
      known.epoch === thread.epoch &&
      known.locks === thread.locks &&
      known.index === index &&
      known.isWrite === isWrite
    ) {
      known.unused = 0;
      return known.after as FieldCells;
    }
    return this.check(thread, holder, cells, index, isWrite, place);
  }

  check(
    thread: ThreadRecord,
    holder: FieldHolder,
    cells: FieldCells,
    index: number,
    isWrite: boolean,
    place: Place,
  ): FieldCells {
    const at = index * this.wordsPerVariable;
    if (!this.repeats.isRepeat(thread.epoch, cells.words, at, isWrite)) {
      if (cells.shared) return this.checkShared(thread, holder, cells, index, isWrite, place);
      if (!this.checker.check(thread, cells.words, at, isWrite, place, holder, index)) return cells;
    }
    cells.noteAccess(thread.epoch, index, isWrite);
    return cells;
  }

  private checkShared(
    thread: ThreadRecord,
    holder: FieldHolder,
    before: FieldCells,
    index: number,
    isWrite: boolean,
    place: Place,
  ): FieldCells {
    if (isTrusted(holder, place)) return before;
    const { races } = this;
    const after = before.copy();
    const at = index * this.wordsPerVariable;
    if (this.checker.check(thread, after.words, at, isWrite, place, holder, index))
      after.noteAccess(thread.epoch, index, isWrite);
    const known =
      this.shares && place.remembered && races === this.races
        ? ((place.transition ??= new Transition()) as Transition)
        : null;
    if (known === null || ++known.unused % REST > MAX_UNUSED) {
      after.shared = false;
    } else {
      known.before = before;
      known.after = after;
      known.epoch = thread.epoch;
      known.locks = thread.locks;
      known.index = index;
      known.isWrite = isWrite;
    }
    return after;
  }
}
