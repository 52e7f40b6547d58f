/**
 * Shadow memory: a fixed number of words for each variable, whose meaning belongs to the detectors.
 * An object has one block for its fields. An array has a block for each page of elements, or, while
 * loops only sweep it, a block for each range (`filters/span/range-shadow.ts`). Until first checked they
 * share a block of zeros, so compiled code reads a word without a test.
 */
import type { Cells, Holder } from '../events/holder.js';
import { coveredBits } from './repeats.js';
import type { ThreadRecord } from '../events/thread-record.js';
import type { Epoch } from '../events/epochs.js';

export interface FieldHolder extends Holder {
  cells: FieldCells;
}

export interface ArrayHolder extends Holder {
  readonly length: number;
  /** Null while the array is untouched, or has its shadow in `HolderNotes.ranges`. */
  pages: Cells[] | null;
  /**
   * Sums up the words for compiled code. In `seenEpoch`, a read or a write of element `i` is a repeat
   * if bit `i % 32` of `seenReads` or `seenWrites` is set. A longer array has all the bits, or none.
   */
  seenEpoch?: Epoch;
  seenReads?: number;
  seenWrites?: number;
}

export const PAGE_BITS = 10;
export const PAGE_SIZE = 1 << PAGE_BITS;
export const PAGE_MASK = PAGE_SIZE - 1;
export const MAX_WORDS_PER_VARIABLE = 32;
/** A shorter array is not worth describing by ranges. */
const MIN_RANGED_LENGTH = 48;

/** Reads a word that holds an epoch. */
export function epochIn(cells: Cells, word: number): Epoch {
  return cells[word] as Epoch;
}

/** In place of an epoch, in the block that a class's objects start with. */
const NEVER_CHECKED = -1;
export const ALL_SEEN = -1;
/** An array up to this length has a bit for each element. */
const SUMMARIZED_LENGTH = 32;

/** The block of an object's fields. */
export class FieldCells {
  /** Sums up the words for compiled code: the accesses that would be repeats in this epoch. */
  epoch: Epoch = NEVER_CHECKED;
  seen = 0;
  /** A shared block is copied before its words change. */
  shared = true;

  /** `positions` gives each field's position in the summary. */
  constructor(
    readonly words: Cells,
    private readonly positions: readonly number[],
  ) {}

  copy(): FieldCells {
    const copy = new FieldCells(this.words.slice(), this.positions);
    copy.epoch = this.epoch === NEVER_CHECKED ? 0 : this.epoch;
    copy.seen = this.seen;
    return copy;
  }

  /** See `ThreadRecord.isSole`. */
  isExemptFor(thread: ThreadRecord): boolean {
    return this.epoch === NEVER_CHECKED && thread.isSole === true;
  }

  /** The bits of the accesses for which the thread needs no check. */
  seenBy(thread: ThreadRecord): number {
    if (this.epoch === thread.epoch) return this.seen;
    return this.isExemptFor(thread) ? ALL_SEEN : 0;
  }

  noteAccess(epoch: Epoch, index: number, isWrite: boolean): void {
    this.seen =
      (this.epoch === epoch ? this.seen : 0) | coveredBits(this.positions[index], isWrite);
    this.epoch = epoch;
  }
}

/** A typed array could not hold pointers, and V8 would change the kind of an array of integers. */
function zeros(length: number): Cells {
  const cells: Cells = [null];
  cells.length = length;
  return cells.fill(0);
}

/** Copying a short block is several times cheaper than filling a new one. */
const TEMPLATES = Array.from({ length: 257 }, (_, length) => zeros(length));

export function newCells(length: number): Cells {
  return length < TEMPLATES.length ? TEMPLATES[length].slice() : zeros(length);
}

export const UNTOUCHED_PAGE = zeros(PAGE_SIZE * MAX_WORDS_PER_VARIABLE);
const ONE_UNTOUCHED_PAGE = [UNTOUCHED_PAGE];

export function untouchedPages(length: number): Cells[] {
  if (length <= PAGE_SIZE) return ONE_UNTOUCHED_PAGE;
  const pages = [];
  for (let start = 0; start < length; start += PAGE_SIZE) pages.push(UNTOUCHED_PAGE);
  return pages;
}

/** Whether no element of the array has been checked. It may be wrong only in saying no. */
export function isUntouched({ pages, header }: ArrayHolder): boolean {
  return pages === null ? header === null || header.ranges === null : pages === ONE_UNTOUCHED_PAGE;
}

export function hasSeenElement(
  thread: ThreadRecord,
  array: ArrayHolder,
  index: number,
  isWrite: boolean,
): boolean {
  const bits = (isWrite ? array.seenWrites : array.seenReads) as number;
  return array.seenEpoch === thread.epoch && ((bits >> index) & 1) !== 0;
}

export function isSummarized({ length }: ArrayHolder): boolean {
  return length <= SUMMARIZED_LENGTH;
}

/** The bits beyond the array's end are set too, so that one whose elements are all seen has `ALL_SEEN`. */
export function noteElement(
  epoch: Epoch,
  array: ArrayHolder,
  index: number,
  isWrite: boolean,
): void {
  if (array.seenEpoch !== epoch) {
    array.seenEpoch = epoch;
    array.seenReads = array.seenWrites = (ALL_SEEN << (array.length - 1)) << 1;
  }
  (array.seenReads as number) |= 1 << index;
  if (isWrite) (array.seenWrites as number) |= 1 << index;
}

export function noteAllElements(epoch: Epoch, array: ArrayHolder, isWrite: boolean): void {
  if (isWrite || array.seenEpoch !== epoch) array.seenWrites = isWrite ? ALL_SEEN : 0;
  array.seenReads = ALL_SEEN;
  array.seenEpoch = epoch;
}

export function initialPages(length: number): Cells[] | null {
  return length < MIN_RANGED_LENGTH ? ONE_UNTOUCHED_PAGE : null;
}

/** The block that holds an element's words, in an array that has pages. */
export function writablePage(array: ArrayHolder, index: number, wordsPerVariable: number): Cells {
  const pages = array.pages as Cells[];
  const page = index >> PAGE_BITS;
  if (pages[page] !== UNTOUCHED_PAGE) return pages[page];
  const cells = newCells(Math.min(PAGE_SIZE, array.length - page * PAGE_SIZE) * wordsPerVariable);
  if (pages === ONE_UNTOUCHED_PAGE) array.pages = [cells];
  else pages[page] = cells;
  return cells;
}
