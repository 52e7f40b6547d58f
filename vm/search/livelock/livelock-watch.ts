/**
 * Looks at a schedule each time it has doubled in length, and starts a probe if its threads have
 * stopped coming to anything new. It depends on the schedule alone, so a replay does the same.
 */
import type { Holder } from '../../../instrumentation/events/holder.js';
import type { JavaThread } from '../../threads/java-thread.js';
import { NANOS_PER_MILLI } from '../../threads/virtual-clock.js';
import type { Vm } from '../../vm.js';
import type { Stepper } from '../stepper.js';
import type { Livelock } from './livelock.js';
import { progressOf } from './loop-states.js';
import { Probe, type Watching } from './probe.js';

/** A schedule's length is in slices, and a long slice counts as several. */
const FIRST_LOOK = 512;
const WORK_PER_SLICE = 4096;
/** A look ends when it has seen a position for every so many slices of the schedule's length. */
const SLICES_PER_POSITION = 16;
/** Threads are taken to circle once so many slices in a row, at least, have shown nothing new. */
const MIN_REPEATS = 48;
/**
 * Up to this length, a thread that comes to new objects is taken to be working through them. One that
 * makes new ones each time round its loop is probed later.
 */
const SHORT_SCHEDULE = 16_000;
/** Spinning for this long costs about what a probe does. */
const PROBE_NANOS = 30 * NANOS_PER_MILLI;

export class LivelockWatch {
  private readonly stepper: Stepper;
  private slices = 0;
  private nextLook = FIRST_LOOK;
  private startedAt = { now: 0, work: 0 };
  private look: Watching<Livelock | undefined> | undefined;

  constructor(private readonly vm: Vm) {
    this.stepper = vm.stepper as Stepper;
    this.restart();
  }

  restart(): void {
    const { now, work } = this.vm.threads.clock;
    this.startedAt = { now, work };
    this.slices = 0;
    this.nextLook = FIRST_LOOK;
    this.look = undefined;
  }

  /** To be called before each slice. */
  check(): Livelock | undefined {
    const thread = this.stepper.takeLastRunner();
    this.slices++;
    if (this.look === undefined && this.length < this.nextLook) return undefined;
    const { done, value } = (this.look ??= this.lookOnce()).next(thread);
    if (!done) return undefined;
    this.look = undefined;
    return value;
  }

  private get length(): number {
    return this.slices + (this.vm.threads.clock.work - this.startedAt.work) / WORK_PER_SLICE;
  }

  private *lookOnce(): Watching<Livelock | undefined> {
    const { vm, length } = this;
    this.nextLook = 2 * length;
    if ((vm.threads.timers.next?.deadline ?? Infinity) < this.startedAt.now + PROBE_NANOS)
      return undefined;
    const maxPositions = Math.ceil(length / SLICES_PER_POSITION) + 4 * vm.threads.live.size;
    if (!(yield* this.seemsToCircle(maxPositions))) return undefined;
    const probe = new Probe(vm, this.stepper, 2 * maxPositions);
    const livelock = yield* probe.run();
    // A probe that has paid for itself is worth making again as soon.
    if (probe.skippedNanos > PROBE_NANOS) this.restart();
    return livelock;
  }

  private *seemsToCircle(maxPositions: number): Watching<boolean> {
    const { outsideReads } = this.stepper;
    const { count } = outsideReads;
    const seen = new Set<number>();
    const holders = this.length < SHORT_SCHEDULE ? new Map<Holder, number>() : undefined;
    for (let repeats = 0; repeats < Math.max(MIN_REPEATS, seen.size);) {
      const thread: JavaThread | null = yield;
      if (outsideReads.count > count || seen.size > maxPositions) return false;
      if (thread === null) continue;
      const { size } = seen;
      repeats = seen.add(progressOf(thread, holders)).size > size ? 0 : repeats + 1;
    }
    return true;
  }
}
