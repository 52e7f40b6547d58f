import type { Place } from '../../instrumentation/events/place.js';
import type { Method } from '../loading/method.js';
import type { JavaThread } from '../threads/java-thread.js';
import { isTestBody, outermostClassName } from './test-methods.js';

/** Something that the program needs and racecheck lacks, and where it was met. */
export interface Obstacle {
  readonly reason: string;
  readonly place: Place;
}

/** One run of a test or of a test class, from before its set-up until after its tear-down. */
export class TestScope {
  /** Why it is not checked. */
  obstacle: Obstacle | undefined;
  /** A JNI library that it asked for. That is an obstacle only if it cannot do without. */
  suspect: Obstacle | undefined;
  /** Whether another thread asked for it, for which the test may then wait in vain. */
  isSuspectElsewhere = false;
  /** The thread that tells the listeners of its end, which need not be the one that began it. */
  endedBy: JavaThread | undefined;
  /** Whether a test has begun inside it, as in a parameterized one. */
  hasInner = false;
  /** These two are for a search: whether a schedule failed it, and how often it has been aborted. */
  failsInSearch = false;
  aborts = 0;
  /** Threads with a higher id were started while it ran. */
  private readonly lastOlderThread: number;

  /** The `name` is `Class#method`, or `Class`. The `key` is what the framework knows it by. */
  constructor(
    readonly name: string,
    readonly key: unknown,
    readonly thread: JavaThread,
  ) {
    this.lastOlderThread = thread.vm.threads.all.at(-1)?.id ?? 0;
  }

  get className(): string {
    return this.name.split('#')[0];
  }

  get isClass(): boolean {
    return !this.name.includes('#');
  }

  /** Whether the other is a test of this class, of a class nested in it, or of this container. */
  encloses(other: TestScope): boolean {
    if (other.thread === this.thread) return true;
    return ['#', '$', ' -- '].some((mark) => other.name.startsWith(this.name + mark));
  }

  /** Whether the thread runs it, or was started by it, directly or not. */
  owns(thread: JavaThread): boolean {
    let each: JavaThread | null = thread;
    while (each !== null && each.id > this.lastOlderThread) each = each.startedBy as JavaThread;
    return each === this.thread;
  }

  /** Whether the method is the test's own code, and not code that it tests. */
  isWrittenIn(method: Method): boolean {
    const outermost = outermostClassName(method.owner.binaryName());
    return outermost === outermostClassName(this.className) || isTestBody(method);
  }
}
