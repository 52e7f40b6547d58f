/**
 * The shadow of an array as ranges of elements with the same history, each checked once.
 *
 * A loop with a stride touches every so-manieth element, so the array is dealt into lanes: lane `r`
 * of `n` holds the elements `r`, `r + n`, `r + 2n`... Ranges are split and merged within a lane.
 * Every element of a checked range was really accessed, so a race is reported on a true index.
 */
import type { Checker } from '../../shadow/checker.js';
import type { Place } from '../../events/place.js';
import {
  type ArrayHolder,
  newCells,
  PAGE_MASK,
  untouchedPages,
  writablePage,
} from '../../shadow/cells.js';
import type { ThreadRecord } from '../../events/thread-record.js';
import type { Cells } from '../../events/holder.js';

export const MAX_STRIDE = 16;
/** Two accesses always have a stride. It takes this many to deal the array into more lanes. */
const MIN_STRIDED_COUNT = 6;
const MAX_RANGES = 4096;
/** Finding, splitting and merging ranges costs about as much as checking this many single elements. */
const RANGE_COST = 6;
const MIN_CREDIT = 64;

/** V8 makes a comparison inline only where it never sees both numbers and objects. */
function sameWord(a: unknown, b: unknown): boolean {
  if (typeof a === 'number') return typeof b === 'number' && a === b;
  return typeof b !== 'number' && a === b;
}

function sameWords(a: Cells, b: Cells): boolean {
  for (let word = 0; word < a.length; word++) {
    if (!sameWord(a[word], b[word])) return false;
  }
  return true;
}

function leastCommonMultiple(a: number, b: number): number {
  let multiple = a;
  while (b > 1 && multiple % b !== 0) multiple += a;
  return multiple;
}

/**
 * Range `k` has the words `cells[k]`, from position `starts[k]` up to the next range's. A lane mostly
 * has a few ranges, which loops move several times faster than `splice` does.
 */
class Lane {
  readonly starts: number[] = [];
  readonly cells: Cells[] = [];
  /** The block of the last range that was merged away. */
  private spare: Cells | null = null;

  constructor(readonly length: number) {}

  endOf(range: number): number {
    return range + 1 < this.starts.length ? this.starts[range + 1] : this.length;
  }

  rangeAt(position: number): number {
    const { starts } = this;
    let range = 0;
    for (let high = starts.length - 1; range < high;) {
      const middle = (range + high + 1) >> 1;
      if (starts[middle] <= position) range = middle;
      else high = middle - 1;
    }
    return range;
  }

  /** Makes a new range of the part of `range` from the position on. */
  split(range: number, position: number): void {
    const { starts, cells } = this;
    const copy = this.copyOf(cells[range]);
    let at = starts.push(position) - 1;
    for (cells.push(copy); at > range + 1; at--) {
      starts[at] = starts[at - 1];
      cells[at] = cells[at - 1];
    }
    starts[at] = position;
    cells[at] = copy;
  }

  /** Merges each of the ranges `first` to `last` into its predecessor, if their words are the same. */
  merge(first: number, last: number): void {
    const { starts, cells } = this;
    let kept = Math.max(first, 1);
    for (let range = kept; range < starts.length && (range <= last || kept < range); range++) {
      if (range <= last && sameWords(cells[range], cells[kept - 1])) {
        this.spare = cells[range];
      } else if (kept++ < range) {
        starts[kept - 1] = starts[range];
        cells[kept - 1] = cells[range];
      }
      if (range === starts.length - 1) this.truncate(kept);
    }
  }

  private truncate(count: number): void {
    while (this.starts.length > count) {
      this.starts.pop();
      this.cells.pop();
    }
  }

  private copyOf(words: Cells): Cells {
    const { spare } = this;
    if (spare === null) return words.slice();
    this.spare = null;
    for (let word = 0; word < words.length; word++) spare[word] = words[word];
    return spare;
  }

  append(start: number, cells: Cells): void {
    if (this.starts.at(-1) === start) this.cells[this.cells.length - 1] = cells;
    else if (start < this.length) {
      this.starts.push(start);
      this.cells.push(cells);
    }
  }
}

export class RangeShadow {
  private lanes: Lane[];
  /** What ranges have saved over single elements, lately. Once it is spent, the array gets pages. */
  private credit: number;
  private readonly maxCredit: number;
  private hasTooManyRanges = false;

  constructor(
    private readonly array: ArrayHolder,
    private readonly checker: Checker,
  ) {
    this.lanes = [new Lane(array.length)];
    this.lanes[0].append(0, newCells(checker.wordsPerVariable));
    this.credit = this.maxCredit = MIN_CREDIT + array.length;
  }

  /** Returns false, having checked nothing, if the array has proved too irregular for ranges. */
  check(
    thread: ThreadRecord,
    first: number,
    count: number,
    stride: number,
    isWrite: boolean,
    place: Place,
  ): boolean {
    if (this.credit < 0 || this.hasTooManyRanges) return false;
    if (count === 1 || stride === this.lanes.length)
      this.checkInLane(thread, first, count, isWrite, place);
    else if (!this.checkAcrossLanes(thread, first, count, stride, isWrite, place)) return false;
    this.credit = Math.min(this.credit + count, this.maxCredit);
    return true;
  }

  moveToPages(): void {
    const { array, lanes } = this;
    const words = this.checker.wordsPerVariable;
    array.pages = untouchedPages(array.length);
    lanes.forEach((lane, remainder) => {
      lane.cells.forEach((cells, range) => {
        if (cells.every((word) => word === 0)) return;
        for (let position = lane.starts[range]; position < lane.endOf(range); position++) {
          const index = position * lanes.length + remainder;
          const page = writablePage(array, index, words);
          for (let word = 0; word < words; word++)
            page[(index & PAGE_MASK) * words + word] = cells[word];
        }
      });
    });
  }

  private checkAcrossLanes(
    thread: ThreadRecord,
    first: number,
    count: number,
    stride: number,
    isWrite: boolean,
    place: Place,
  ): boolean {
    const needed = leastCommonMultiple(this.lanes.length, stride);
    if (needed > this.lanes.length && count >= MIN_STRIDED_COUNT) {
      if (needed > MAX_STRIDE) return false;
      this.deal(needed);
    }
    // The sweep visits this many lanes in turn, or else each of its elements goes alone.
    const turn = needed === this.lanes.length ? (needed / stride) | 0 : count;
    for (let step = 0; step < Math.min(turn, count); step++) {
      const inLane = ((count - step + turn - 1) / turn) | 0;
      this.checkInLane(thread, first + step * stride, inLane, isWrite, place);
    }
    return true;
  }

  private checkInLane(
    thread: ThreadRecord,
    index: number,
    count: number,
    isWrite: boolean,
    place: Place,
  ): void {
    const { checker, lanes } = this;
    const start = lanes.length === 1 ? index : (index / lanes.length) | 0;
    const remainder = index - start * lanes.length;
    const lane = lanes[remainder];
    const { starts, cells } = lane;
    const end = start + count;
    const first = lane.rangeAt(start);
    let hasChanged = false;
    let range = first;
    for (; range < starts.length && starts[range] < end; range++) {
      if (checker.isRepeat(thread, cells[range], 0, isWrite)) continue;
      if (starts[range] < start) lane.split(range++, start);
      if (lane.endOf(range) > end) lane.split(range, end);
      const element = starts[range] * lanes.length + remainder;
      checker.check(thread, cells[range], 0, isWrite, place, this.array, element);
      hasChanged = true;
    }
    if (hasChanged) lane.merge(first, range);
    this.credit -= RANGE_COST + range - first;
    if (starts.length > MAX_RANGES) this.hasTooManyRanges = true;
  }

  /** `count` is a multiple of the present number of lanes. */
  private deal(count: number): void {
    const old = this.lanes;
    this.lanes = Array.from({ length: count }, (_, remainder) => {
      const lane = new Lane(Math.ceil((this.array.length - remainder) / count) | 0);
      const source = old[remainder % old.length];
      source.starts.forEach((start, range) => {
        const firstIndex = start * old.length + (remainder % old.length);
        lane.append(
          Math.max(0, Math.ceil((firstIndex - remainder) / count)) | 0,
          source.cells[range].slice(),
        );
      });
      return lane;
    });
  }
}
