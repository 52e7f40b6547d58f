/**
 * Shadow memory: a fixed number of words for each variable, whose meaning belongs to the detectors.
 * An object keeps one block for its fields, and an array keeps a block for each page of elements.
 * Until first checked they share a block of zeros, so compiled code reads a word without a test.
 */
import type { ArrayHolder, FieldHolder } from './holder.js';

/** A word starts as the number 0. */
export type Cells = unknown[];

export const PAGE_BITS = 10;
export const PAGE_SIZE = 1 << PAGE_BITS;
export const PAGE_MASK = PAGE_SIZE - 1;
export const MAX_WORDS_PER_VARIABLE = 16;

/** A typed array could not hold pointers, and V8 would change the kind of an array of integers. */
function zeros(length: number): Cells {
  const cells: Cells = [null];
  cells.length = length;
  return cells.fill(0);
}

export const NO_CELLS = zeros(PAGE_SIZE * MAX_WORDS_PER_VARIABLE);
const NO_PAGES = [NO_CELLS];

export function untouchedPages(length: number): Cells[] {
  if (length <= PAGE_SIZE) return NO_PAGES;
  return Array.from({ length: Math.ceil(length / PAGE_SIZE) }, () => NO_CELLS);
}

/** Copying a short block is several times cheaper than filling a new one. */
const TEMPLATES = Array.from({ length: 129 }, (_, length) => zeros(length));

function newCells(length: number): Cells {
  return length < TEMPLATES.length ? TEMPLATES[length].slice() : zeros(length);
}

export function createFieldCells(holder: FieldHolder, wordsPerVariable: number): Cells {
  return (holder.cells = newCells(holder.variableCount() * wordsPerVariable));
}

export function createPage(array: ArrayHolder, page: number, wordsPerVariable: number): Cells {
  const elements = Math.min(PAGE_SIZE, array.length - page * PAGE_SIZE);
  const cells = newCells(elements * wordsPerVariable);
  if (array.pages === NO_PAGES) array.pages = [cells];
  else array.pages[page] = cells;
  return cells;
}
