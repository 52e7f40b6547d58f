import { Random, RandomStream } from '../random.js';
import type { JavaThread } from './java-thread.js';

export const NANOS_PER_MILLI = 1e6;
export const NANOS_PER_SECOND = 1_000_000_000n;
/** What work costs in virtual time. A step is cheap, so that a timeout does not fire too soon. */
const NANOS_PER_STEP = 1;
const NANOS_PER_SYNCHRONIZATION = 20;
/** Enough that a loop which waits for the clock, or yields until a timer fires, ends soon. */
const NANOS_PER_READING = 1000;
const NANOS_PER_SWITCH = 2000;

/** Every run starts within a day of this moment, as its seed decides. */
const FIRST_DAY = Date.UTC(2026, 0, 1);
const MILLIS_PER_DAY = 86_400_000;

/** Time advances with work, and jumps when there is none. It owes nothing to the wall clock. */
export class VirtualClock {
  /** The date, in milliseconds since 1970, at which the run started. */
  readonly startMillis: number;
  /** Nanoseconds since then, up to the last `settle`. */
  now = 0;
  /** The part of them that threads spent running. */
  work = 0;
  private grantedSteps = 0;
  private grantedSynchronizations = 0;

  constructor(seed: number) {
    this.startMillis = FIRST_DAY + new Random(seed, RandomStream.Clock).below(MILLIS_PER_DAY);
  }

  /** Whether time may jump to the next timer when no thread can run. */
  canJump(): boolean {
    return true;
  }

  /** Time passes. */
  advance(nanos: number): void {
    this.now += nanos;
  }

  /** Gives the running thread new budgets. */
  grant(thread: JavaThread, steps: number, synchronizations: number): void {
    thread.steps = this.grantedSteps = steps;
    thread.synchronizations = this.grantedSynchronizations = synchronizations;
  }

  /** Adds the work that the running thread has done, and returns the time. */
  settle(thread: JavaThread): number {
    const work =
      (this.grantedSteps - thread.steps) * NANOS_PER_STEP +
      (this.grantedSynchronizations - thread.synchronizations) * NANOS_PER_SYNCHRONIZATION;
    this.advance(work);
    this.work += work;
    thread.work += work;
    this.grant(thread, thread.steps, thread.synchronizations);
    return this.now;
  }

  /** The program reads the clock. This also uses up its slice, or it could run past others' timers. */
  read(thread: JavaThread): number {
    thread.steps = Math.max(0, thread.steps - NANOS_PER_READING / NANOS_PER_STEP);
    this.settle(thread);
    return ++this.now;
  }

  endSlice(thread: JavaThread): void {
    this.settle(thread);
    this.advance(NANOS_PER_SWITCH);
  }
}
