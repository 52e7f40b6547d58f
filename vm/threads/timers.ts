import type { JavaThread } from './java-thread.js';

/** The threads that wait with a deadline. Of two with the same deadline, the first to wait is the first due. */
export class Timers {
  /** The latest deadline first, so that the next one due is popped. */
  private readonly threads: JavaThread[] = [];

  get next(): JavaThread | undefined {
    return this.threads.at(-1);
  }

  some(test: (thread: JavaThread) => boolean): boolean {
    return this.threads.some(test);
  }

  add(thread: JavaThread): void {
    this.threads.splice(this.firstNotAfter(thread.deadline), 0, thread);
  }

  remove(thread: JavaThread): void {
    if (thread === this.next) this.threads.pop();
    else this.threads.splice(this.threads.indexOf(thread, this.firstNotAfter(thread.deadline)), 1);
  }

  private firstNotAfter(deadline: number): number {
    let low = 0;
    for (let high = this.threads.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.threads[middle].deadline > deadline) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
