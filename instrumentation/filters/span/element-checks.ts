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
  isSummarized,
  isUntouched,
  noteAllElements,
  noteElement,
  PAGE_BITS,
  PAGE_MASK,
  UNTOUCHED_PAGE,
  untouchedPages,
  writablePage,
} from '../../shadow/cells.js';
import type { ThreadRecord } from '../../events/thread-record.js';
import type { Cells } from '../../events/holder.js';

/** Besides one for each element that the last scan looked at. */
const REPEATS_PER_SCAN = 64;

/** A search looks at the latest sweeps. A place whose searches are vain takes a rest from them. */
const SEARCHES = { sweeps: 16, maxVain: 16, rest: 1024 };

/** Compiled code extends a sweep inline: `if (array === a && next === i) next = i + stride`. */
export class Sweep {
  /** Null while it is closed. */
  array: ArrayHolder | null = null;
  first = 0;
  /** -1, with a stride of 0, until the second access. */
  next = -1;
  stride = 0;
  isWrite = false;
  vainSearches = 0;

  constructor(readonly place: Place) {}

  /**
   * Only a sweep of neighbours says yes. A write covers no read here: the elements would keep
   * their various older reads, and their ranges could not merge.
   */
  covers({ array, first, next, stride, isWrite, place }: Sweep): boolean {
    // The JDK's use of an array can be trusted where the application's is not.
    if (this.place.mode !== place.mode) return false;
    if (this.array !== array || this.stride !== 1 || this.isWrite !== isWrite) return false;
    const last = stride === 0 ? first : next - stride;
    return Math.min(first, last) >= this.first && Math.max(first, last) < this.next;
  }

  /** Adds this many elements. */
  advance(count: number): void {
    this.next = (this.next + Math.imul(this.stride, count)) | 0;
  }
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
    if (this.isExempt(thread, array)) return;
    if (array.pages === null && this.collectsSweeps)
      this.extend(thread, this.sweepAt(place), array, index, isWrite);
    else this.check(thread, array, index, isWrite, place);
  }

  /** See `ThreadRecord.isSole`. Such an array is marked, and compiled code then stops asking. */
  isExempt(thread: ThreadRecord, array: ArrayHolder): boolean {
    if (thread.isSole === false || !isUntouched(array)) return false;
    noteAllElements(thread.epoch, array, true);
    return true;
  }

  /**
   * Whether an access to an array that has pages needs no check. An array that is full of repeats,
   * such as a table, is marked, and compiled code then stops asking.
   */
  isRepeat(thread: ThreadRecord, array: ArrayHolder, index: number, isWrite: boolean): boolean {
    if (!this.isRepeatAt(thread, array, index, isWrite)) return this.isExempt(thread, array);
    if (isSummarized(array)) noteElement(thread.epoch, array, index, isWrite);
    else if (++array.notes().repeatsSinceScan > REPEATS_PER_SCAN) this.scan(thread, array, isWrite);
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
    if (count <= 0 || !this.admission.passes(thread, array, first, count, isWrite, place)) return;
    if (!this.isExempt(thread, array))
      this.checkRange(thread, array, first, count, 1, isWrite, place);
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
    // Another thread's summary is void, since the words that it sums up are about to change.
    if (array.seenEpoch !== thread.epoch) array.seenEpoch = 0;
    const covers = this.checker.check(thread, cells, at, isWrite, place, array, index);
    if (covers && isSummarized(array)) noteElement(thread.epoch, array, index, isWrite);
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

  private scan(thread: ThreadRecord, array: ArrayHolder, isWrite: boolean): void {
    let count = 0;
    while (count < array.length && this.isRepeatAt(thread, array, count, isWrite)) count++;
    array.notes().repeatsSinceScan = -count;
    if (count === array.length) noteAllElements(thread.epoch, array, isWrite);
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
      if (!this.isInOtherSweep(sweep)) this.checkSweep(sweep, sweep.array);
    } else {
      return;
    }
    sweep.array = array;
    sweep.first = index;
    sweep.next = -1;
    sweep.stride = 0;
    sweep.isWrite = isWrite;
  }

  /**
   * A stencil reads an element at several places, some of them only now and then. Those would make
   * the array's ranges ragged, although they are repeats of what an unbroken sweep has collected.
   */
  private isInOtherSweep(own: Sweep): boolean {
    if (++own.vainSearches % SEARCHES.rest > SEARCHES.maxVain) return false;
    const { open } = this;
    for (
      let position = Math.max(0, open.length - SEARCHES.sweeps);
      position < open.length;
      position++
    ) {
      const sweep = open[position];
      if (sweep === own || !sweep.covers(own) || !this.checker.coversRepeats(sweep.place)) continue;
      own.vainSearches = 0;
      return true;
    }
    return false;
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
