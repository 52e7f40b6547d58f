/**
 * The shadow of an array as ranges of elements with the same history, each checked once.
 *
 * A loop with a stride touches every so-manieth element, so the array is dealt into lanes: lane `r`
 * of `n` holds the elements `r`, `r + n`, `r + 2n`... Ranges are split and merged within a lane.
 * Every element of a checked range was really accessed, so a race is reported on a true index.
 */
import type { Checker } from '../checker.js';
import type { ArrayHolder } from '../holder.js';
import type { Place } from '../place.js';
import { type Cells, newCells, PAGE_MASK, untouchedPages, writablePage } from '../shadow.js';
import type { ThreadRecord } from '../thread-record.js';

export const MAX_STRIDE = 16;
/** Two accesses always have a stride. It takes this many to deal the array into more lanes. */
const MIN_STRIDED_COUNT = 6;
const MAX_RANGES = 4096;
/** Finding, splitting and merging ranges costs about as much as checking this many single elements. */
const RANGE_COST = 6;
const MIN_CREDIT = 64;

function sameWords(a: Cells, b: Cells): boolean {
  for (let word = 0; word < a.length; word++) {
    if (a[word] !== b[word]) return false;
  }
  return true;
}

function leastCommonMultiple(a: number, b: number): number {
  let multiple = a;
  while (multiple % b !== 0) multiple += a;
  return multiple;
}

/** Range `k` has the words `cells[k]`, from position `starts[k]` up to the next range's. */
class Lane {
  readonly starts: number[] = [];
  readonly cells: Cells[] = [];

  constructor(readonly length: number) {}

  endOf(range: number): number {
    return range + 1 < this.starts.length ? this.starts[range + 1] : this.length;
  }

  /** Makes a range start at the position, and returns its number. */
  splitAt(position: number): number {
    const { starts, cells } = this;
    if (position >= this.length) return starts.length;
    let range = 0;
    for (let high = starts.length - 1; range < high;) {
      const middle = (range + high + 1) >> 1;
      if (starts[middle] <= position) range = middle;
      else high = middle - 1;
    }
    if (starts[range] === position) return range;
    starts.splice(range + 1, 0, position);
    cells.splice(range + 1, 0, cells[range].slice());
    return range + 1;
  }

  /** Merges each of the ranges `first` to `last` into its predecessor, if their words are the same. */
  merge(first: number, last: number): void {
    const { starts, cells } = this;
    for (let range = Math.min(last, starts.length - 1); range >= Math.max(first, 1); range--) {
      if (!sameWords(cells[range], cells[range - 1])) continue;
      starts.splice(range, 1);
      cells.splice(range, 1);
    }
  }

  append(start: number, cells: Cells): void {
    if (this.starts.at(-1) === start) this.cells[this.cells.length - 1] = cells;
    else if (start < this.length)
      [this.starts[this.starts.length], this.cells[this.cells.length]] = [start, cells];
  }
}

export class RangeShadow {
  private lanes: Lane[];
  /** What ranges have saved over single elements, lately. Once it is spent, the array gets pages. */
  private credit: number;
  private readonly maxCredit: number;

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
    if (this.credit < 0) return false;
    const needed = leastCommonMultiple(this.lanes.length, stride);
    if (needed > this.lanes.length && count >= MIN_STRIDED_COUNT) {
      if (needed > MAX_STRIDE) return false;
      this.deal(needed);
    }
    // The sweep visits this many lanes in turn, or else each of its elements goes alone.
    const turn = needed === this.lanes.length ? needed / stride : count;
    for (let step = 0; step < Math.min(turn, count); step++) {
      this.checkInLane(
        thread,
        first + step * stride,
        Math.ceil((count - step) / turn),
        isWrite,
        place,
      );
    }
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

  private checkInLane(
    thread: ThreadRecord,
    index: number,
    count: number,
    isWrite: boolean,
    place: Place,
  ): void {
    const { checker, lanes } = this;
    const remainder = index % lanes.length;
    const lane = lanes[remainder];
    const position = (index / lanes.length) | 0;
    const first = lane.splitAt(position);
    const end = lane.splitAt(position + count);
    for (let range = first; range < end; range++) {
      if (checker.isRepeat(thread, lane.cells[range], 0, isWrite)) continue;
      checker.check(
        thread,
        lane.cells[range],
        0,
        isWrite,
        place,
        this.array,
        lane.starts[range] * lanes.length + remainder,
      );
    }
    lane.merge(first, end);
    this.credit =
      lane.starts.length > MAX_RANGES ? -Infinity : this.credit - RANGE_COST - (end - first);
  }

  /** `count` is a multiple of the present number of lanes. */
  private deal(count: number): void {
    const old = this.lanes;
    this.lanes = Array.from({ length: count }, (_, remainder) => {
      const lane = new Lane(Math.ceil((this.array.length - remainder) / count));
      const source = old[remainder % old.length];
      source.starts.forEach((start, range) => {
        const firstIndex = start * old.length + (remainder % old.length);
        lane.append(
          Math.max(0, Math.ceil((firstIndex - remainder) / count)),
          source.cells[range].slice(),
        );
      });
      return lane;
    });
  }
}
