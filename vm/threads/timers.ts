import type { JavaThread } from './java-thread.js';

interface Timer {
  readonly thread: JavaThread;
  readonly deadline: number;
  readonly serial: number;
  /** Its position in the heap. */
  index: number;
}

function isBefore(a: Timer, b: Timer): boolean {
  return a.deadline < b.deadline || (a.deadline === b.deadline && a.serial < b.serial);
}

/** The threads that wait with a deadline. Of two with the same deadline, the first to wait is the first due. */
export class Timers {
  /** How many of them the JDK did not start for its own housekeeping. */
  programCount = 0;
  /** A binary heap, with the next one due at its root. */
  private readonly heap: Timer[] = [];
  private readonly byThread = new Map<JavaThread, Timer>();
  private serial = 0;

  get next(): JavaThread | undefined {
    return this.heap.length === 0 ? undefined : this.heap[0].thread;
  }

  add(thread: JavaThread): void {
    const { deadline } = thread;
    const timer = { thread, deadline, serial: this.serial++, index: this.heap.length };
    this.heap.push(timer);
    this.byThread.set(thread, timer);
    if (!thread.system) this.programCount++;
    this.raise(timer);
  }

  remove(thread: JavaThread): void {
    const timer = this.byThread.get(thread) as Timer;
    const last = this.heap[this.heap.length - 1];
    this.swap(timer.index, this.heap.length - 1);
    this.heap.pop();
    this.byThread.delete(thread);
    if (!thread.system) this.programCount--;
    if (last === timer) return;
    this.raise(last);
    this.lower(last);
  }

  /** These two count positions themselves, so that they end even where a search's hasty restore has left an `index` wrong. */
  private raise(timer: Timer): void {
    for (let at = timer.index; at > 0; at = (at - 1) >> 1) {
      if (!isBefore(timer, this.heap[(at - 1) >> 1])) return;
      this.swap(at, (at - 1) >> 1);
    }
  }

  private lower(timer: Timer): void {
    const { heap } = this;
    let at = timer.index;
    for (let left = 2 * at + 1; left < heap.length; left = 2 * at + 1) {
      const isRightFirst = left + 1 < heap.length && isBefore(heap[left + 1], heap[left]);
      const child = isRightFirst ? left + 1 : left;
      if (!isBefore(heap[child], timer)) return;
      this.swap(at, child);
      at = child;
    }
  }

  private swap(first: number, second: number): void {
    const { heap } = this;
    const [a, b] = [heap[first], heap[second]];
    heap[(a.index = second)] = a;
    heap[(b.index = first)] = b;
  }
}
