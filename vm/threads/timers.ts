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
    this.swap(timer, last);
    this.heap.pop();
    this.byThread.delete(thread);
    if (!thread.system) this.programCount--;
    if (last === timer) return;
    this.raise(last);
    this.lower(last);
  }

  private raise(timer: Timer): void {
    while (timer.index > 0) {
      const parent = this.heap[(timer.index - 1) >> 1];
      if (!isBefore(timer, parent)) return;
      this.swap(timer, parent);
    }
  }

  private lower(timer: Timer): void {
    const { heap } = this;
    for (let left = 2 * timer.index + 1; left < heap.length; left = 2 * timer.index + 1) {
      const isRightFirst = left + 1 < heap.length && isBefore(heap[left + 1], heap[left]);
      const child = heap[isRightFirst ? left + 1 : left];
      if (!isBefore(child, timer)) return;
      this.swap(timer, child);
    }
  }

  private swap(a: Timer, b: Timer): void {
    const { index } = a;
    this.heap[(a.index = b.index)] = a;
    this.heap[(b.index = index)] = b;
  }
}
