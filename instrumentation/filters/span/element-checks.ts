/**
 * Checks of array elements. With the `span` filter, the accesses that one place makes at a regular
 * stride are collected in a sweep, and checked as one range. A check may move anywhere between two
 * synchronizations of its thread, so open sweeps are closed at each of those, and at a thread switch.
 */
import type { Checker } from '../../shadow/checker.js';
import { MAX_STRIDE, RangeShadow } from './range-shadow.js';
import type { Admission } from '../admission.js';
import { isTrusted } from '../../policy/ownership.js';
import type { Place } from '../../events/place.js';
import {
  type ArrayHolder,
  PAGE_BITS,
  PAGE_MASK,
  UNTOUCHED_PAGE,
  untouchedPages,
  writablePage,
} from '../../shadow/cells.js';
import type { ThreadRecord } from '../../events/thread-record.js';
import type { Cells } from '../../events/holder.js';

/** Besides one for each element that the last scan looked at. */
export const REPEATS_PER_SCAN = 64;

/** Compiled code extends a sweep inline: `if (array === a && next === i) next = i + stride`. */
export class Sweep {
  /** Null while it is closed. */
  array: ArrayHolder | null = null;
  first = 0;
  /** -1, with a stride of 0, until the second access. */
  next = -1;
  stride = 0;
  isWrite = false;

  constructor(readonly place: Place) {}

  /** Adds this many elements. */
  advance(count: number): void {
    this.next = (this.next + Math.imul(this.stride, count)) | 0;
  }
}

/** An array as compiled code has it. */
export interface CountingArray extends ArrayHolder {
  /** How many more repeats it takes to pay for a scan of its shadow. */
  repeatsUntilScan: number;
}

export class ElementChecks {
  private readonly open: Sweep[] = [];
  /** The thread whose sweeps are open. */
  private thread: ThreadRecord | null = null;
  private readonly wordsPerVariable: number;
  private readonly asksAdmission: boolean;

  constructor(
    private readonly checker: Checker,
    private readonly admission: Admission,
    readonly collectsSweeps: boolean,
  ) {
    this.wordsPerVariable = checker.wordsPerVariable;
    this.asksAdmission = admission.isActive;
  }

  sweepAt(place: Place): Sweep {
    return (place.sweep ??= new Sweep(place)) as Sweep;
  }

  access(
    thread: ThreadRecord,
    array: ArrayHolder,
    index: number,
    isWrite: boolean,
    place: Place,
  ): void {
    if (
      (this.asksAdmission || thread.transaction !== null) &&
      !this.admission.passes(thread, array, index, 1, isWrite, place)
    )
      return;
    if (array.pages === null && this.collectsSweeps)
      this.extend(thread, this.sweepAt(place), array, index, isWrite);
    else this.check(thread, array, index, isWrite, place);
  }

  /**
   * Whether an access to an array that has pages needs no check. An array that is full of repeats,
   * such as a table, gets its `allRead` or `allWritten` set, and compiled code then stops asking.
   */
  isRepeat(thread: ThreadRecord, array: CountingArray, index: number, isWrite: boolean): boolean {
    if (!this.isRepeatAt(thread, array, index, isWrite)) return false;
    if (--array.repeatsUntilScan < 0) this.scan(thread, array, isWrite);
    return true;
  }

  /** A bulk access by a native method. */
  accessRange(
    thread: ThreadRecord,
    array: ArrayHolder,
    first: number,
    count: number,
    isWrite: boolean,
    place: Place,
  ): void {
    if (count > 0 && this.admission.passes(thread, array, first, count, isWrite, place)) {
      this.checkRange(thread, array, first, count, 1, isWrite, place);
    }
  }

  closeSweeps(): void {
    if (this.open.length > 0) this.closeAll();
  }

  /** Checks one element now. */
  check(
    thread: ThreadRecord,
    array: ArrayHolder,
    index: number,
    isWrite: boolean,
    place: Place,
  ): void {
    const { pages } = array;
    if (pages === null) return this.checkRange(thread, array, index, 1, 1, isWrite, place);
    let cells = pages[index >> PAGE_BITS];
    if (cells === UNTOUCHED_PAGE) {
      if (isTrusted(array, place)) return;
      cells = writablePage(array, index, this.wordsPerVariable);
    }
    const at = (index & PAGE_MASK) * this.wordsPerVariable;
    if (this.checker.isRepeat(thread, cells, at, isWrite)) return;
    if (array.allRead !== thread.epoch) array.allRead = 0;
    array.allWritten = 0;
    this.checker.check(thread, cells, at, isWrite, place, array, index);
  }

  private isRepeatAt(
    thread: ThreadRecord,
    array: ArrayHolder,
    index: number,
    isWrite: boolean,
  ): boolean {
    const cells = (array.pages as Cells[])[index >> PAGE_BITS];
    return this.checker.isRepeat(
      thread,
      cells,
      (index & PAGE_MASK) * this.wordsPerVariable,
      isWrite,
    );
  }

  private scan(thread: ThreadRecord, array: CountingArray, isWrite: boolean): void {
    let count = 0;
    while (count < array.length && this.isRepeatAt(thread, array, count, isWrite)) count++;
    array.repeatsUntilScan = REPEATS_PER_SCAN + count;
    if (count < array.length) return;
    array.allRead = thread.epoch;
    if (isWrite) array.allWritten = thread.epoch;
  }

  private extend(
    thread: ThreadRecord,
    sweep: Sweep,
    array: ArrayHolder,
    index: number,
    isWrite: boolean,
  ): void {
    if (sweep.array === null) {
      this.thread = thread;
      this.open.push(sweep);
    } else if (sweep.array !== array || sweep.isWrite !== isWrite || !continues(sweep, index)) {
      this.checkSweep(sweep, sweep.array);
    } else {
      return;
    }
    sweep.array = array;
    sweep.first = index;
    sweep.next = -1;
    sweep.stride = 0;
    sweep.isWrite = isWrite;
  }

  private closeAll(): void {
    const { open } = this;
    for (let position = 0; position < open.length; position++) {
      const sweep = open[position];
      const array = sweep.array as ArrayHolder;
      sweep.array = null;
      this.checkSweep(sweep, array);
    }
    // Setting the length would be a call into V8's runtime, and would free the array's store.
    while (open.length > 0) open.pop();
  }

  private checkSweep({ first, next, stride, isWrite, place }: Sweep, array: ArrayHolder): void {
    const count = stride === 0 ? 1 : ((next - first) / stride) | 0;
    const lowest = stride < 0 ? next - stride : first;
    this.checkRange(
      this.thread as ThreadRecord,
      array,
      lowest,
      count,
      Math.abs(stride) || 1,
      isWrite,
      place,
    );
  }

  private checkRange(
    thread: ThreadRecord,
    array: ArrayHolder,
    first: number,
    count: number,
    stride: number,
    isWrite: boolean,
    place: Place,
  ): void {
    if (array.pages === null) {
      if (isTrusted(array, place)) return;
      if (this.collectsSweeps) {
        const notes = array.notes();
        const ranges = (notes.ranges ??= new RangeShadow(array, this.checker)) as RangeShadow;
        if (ranges.check(thread, first, count, stride, isWrite, place)) return;
        notes.ranges = null;
        ranges.moveToPages();
      } else {
        array.pages = untouchedPages(array.length);
      }
    }
    for (let done = 0; done < count; done++)
      this.check(thread, array, first + done * stride, isWrite, place);
  }
}

/** Adds an element to a sweep, if it is the next one or the last one again. */
function continues(sweep: Sweep, index: number): boolean {
  if (sweep.stride === 0) {
    if (Math.abs(index - sweep.first) > MAX_STRIDE) return false;
    sweep.stride = index - sweep.first;
    if (sweep.stride === 0) return true;
  } else if (index !== sweep.next) {
    return index === sweep.next - sweep.stride;
  }
  sweep.next = index + sweep.stride;
  return true;
}
