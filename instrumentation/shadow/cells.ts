/**
 * Shadow memory: a fixed number of words for each variable, whose meaning belongs to the detectors.
 * An object has one block for its fields. An array has a block for each page of elements, or, while
 * loops only sweep it, a block for each range (`filters/span/range-shadow.ts`). Until first checked they
 * share a block of zeros, so compiled code reads a word without a test.
 */
import type { Cells, Holder } from '../events/holder.js';
import { coveredBits } from './repeats.js';
import type { Epoch } from '../events/epochs.js';

export interface FieldHolder extends Holder {
  cells: FieldCells;
}

export interface ArrayHolder extends Holder {
  readonly length: number;
  /** Null while the array is untouched, or has its shadow in `HolderNotes.ranges`. */
  pages: Cells[] | null;
  /** Epochs in which every read, or every write, would be a repeat: see `ElementChecks.isRepeat`. */
  allRead?: Epoch;
  allWritten?: Epoch;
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

/** The block of an object's fields. */
export class FieldCells {
  /** Sums up the words for compiled code: the accesses that would be repeats in this epoch. */
  epoch: Epoch = 0;
  seen = 0;
  /** A shared block is copied before its words change. */
  shared = true;

  constructor(readonly words: Cells) {}

  copy(): FieldCells {
    const copy = new FieldCells(this.words.slice());
    copy.epoch = this.epoch;
    copy.seen = this.seen;
    return copy;
  }

  noteAccess(epoch: Epoch, index: number, isWrite: boolean): void {
    this.seen = (this.epoch === epoch ? this.seen : 0) | coveredBits(index, isWrite);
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
