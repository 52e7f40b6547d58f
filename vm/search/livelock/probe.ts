/**
 * Takes over a schedule whose threads seem to go round in circles, and settles whether they do.
 *
 * 1. The threads run at random, which is fair, to find a way out if there is one.
 * 2. The state is noted. Each thread that can run does, and is brought back to where it was.
 * 3. If the state is the same again, nothing but a timer can change it. So time jumps to the next that
 *    has not fired yet, and the threads go round once more. With no such timer, it is a livelock.
 */
import { entryOf } from '../../../instrumentation/entry-of.js';
import type { Place } from '../../../instrumentation/events/place.js';
import { Random, RandomStream } from '../../random.js';
import { placeOf } from '../../testing/stranded-tests.js';
import { programThreads } from '../../testing/tool-threads.js';
import type { JavaThread } from '../../threads/java-thread.js';
import type { Vm } from '../../vm.js';
import type { Stepper } from '../stepper.js';
import { Livelock } from './livelock.js';
import { LoopState, positionOf, type Reach } from './loop-states.js';
import { worksForProgram } from './outside-reads.js';

/** For each thread that has run: how many slices look for a way out, and how many may bring it back. */
const SLICES = { escape: 400, return: 1000, shuffle: 8 };
/** Threads that queue up in another order are in another state, so a state may take some laps to repeat. */
const MAX_LAPS = 4;

/** Work that goes on between slices. It is given the thread that has run meanwhile, if any has. */
export type Watching<T> = Generator<void, T, JavaThread | null>;

function activeThreads(vm: Vm): JavaThread[] {
  return [...vm.threads.live].filter((thread) => worksForProgram(thread, placeOf(thread)));
}

export class Probe {
  /** How far it has made time jump. */
  skippedNanos = 0;
  private readonly threads: readonly JavaThread[];
  private readonly random: Random;
  private readonly outsideReads: number;
  private readonly threadCount: number;
  private readonly positions = new Set<number>();
  /** These are since the state was noted. */
  private readonly origins = new Map<JavaThread, number>();
  private readonly away = new Set<JavaThread>();
  private readonly loops = new Map<JavaThread, Set<Place>>();
  private readonly deadlines = new Map<JavaThread, number>();
  private readonly timedOut = new Set<JavaThread>();

  /** Threads that come to more than `maxPositions` are getting somewhere. */
  constructor(
    private readonly vm: Vm,
    private readonly stepper: Stepper,
    private readonly maxPositions: number,
  ) {
    this.threads = activeThreads(vm);
    this.random = new Random(maxPositions, RandomStream.Schedule);
    this.outsideReads = stepper.outsideReads.count;
    this.threadCount = vm.threads.all.length;
  }

  *run(): Watching<Livelock | undefined> {
    if (!(yield* this.wander(SLICES.escape))) return undefined;
    if (!(yield* this.comesBackTo(this.noteState('near'), 'near'))) return undefined;
    const state = this.noteState('whole');
    while (yield* this.comesBackTo(state, 'whole')) {
      const sleepers = [...this.deadlines.keys()].filter((each) => !this.timedOut.has(each));
      if (sleepers.length === 0) return new Livelock(this.loops);
      if (!this.skipTo(Math.min(...sleepers.map(({ deadline }) => deadline)))) break;
    }
    return undefined;
  }

  private noteState(reach: Reach): string {
    this.loops.clear();
    this.deadlines.clear();
    this.timedOut.clear();
    for (const thread of this.threads) {
      this.origins.set(thread, positionOf(thread));
      if (thread.deadline !== Infinity) this.deadlines.set(thread, thread.deadline);
    }
    return this.state(reach);
  }

  private state(reach: Reach): string {
    return new LoopState(this.vm, this.threads, reach).toString();
  }

  private *comesBackTo(state: string, reach: Reach): Watching<boolean> {
    for (let lap = 0; lap < MAX_LAPS; lap++) {
      if (!(yield* this.wander(SLICES.shuffle)) || !(yield* this.goBack())) return false;
      if (this.state(reach) === state) return true;
    }
    return false;
  }

  /** Threads that have not run do not count towards its length. Returns false once there is a way out. */
  private *wander(slicesPerThread: number): Watching<boolean> {
    for (let slices = 0; slices < slicesPerThread * Math.max(1, this.loops.size); slices++)
      if (!(yield* this.runOneOf(this.vm.threads.runnable))) return false;
    return true;
  }

  /** A thread that is back moves again only if no other can, for it may hold what they wait for. */
  private *goBack(): Watching<boolean> {
    const { runnable } = this.vm.threads;
    for (let slices = 0; slices < SLICES.return * this.loops.size; slices++) {
      const due = this.threads.filter(
        (each) => each.wait === null && (this.away.has(each) || !this.loops.has(each)),
      );
      if (due.length + this.away.size === 0) return true;
      if (due.length === 0 && runnable.length > 0) this.wakeSleeperThatIsAway();
      if (!(yield* this.runOneOf(due.length > 0 ? due : runnable))) return false;
    }
    return false;
  }

  /** A timer that has fired before, and led nowhere, need not be waited for. */
  private wakeSleeperThatIsAway(): void {
    const { next } = this.vm.threads.timers;
    if (next && this.away.has(next) && this.timedOut.has(next)) this.skipTo(next.deadline);
  }

  private skipTo(deadline: number): boolean {
    const { threads } = this.vm;
    if (deadline === Infinity) return false;
    this.skippedNanos += deadline - threads.clock.now;
    threads.clock.now = deadline;
    threads.wakeDueTimers();
    return true;
  }

  /** With no candidate, time passes. */
  private *runOneOf(candidates: readonly JavaThread[]): Watching<boolean> {
    if (candidates.length > 0)
      this.stepper.dictate(candidates[this.random.below(candidates.length)]);
    const thread = yield;
    if (thread?.ended) return false;
    if (thread && this.threads.includes(thread)) this.noteStop(thread);
    return !this.hasWayOut();
  }

  private noteStop(thread: JavaThread): void {
    const position = positionOf(thread);
    this.positions.add(position);
    if (position === (this.origins.get(thread) ?? position)) this.away.delete(thread);
    else this.away.add(thread);
    entryOf(this.loops, thread, () => new Set()).add(placeOf(thread) as Place);
    if (this.vm.threads.clock.now >= (this.deadlines.get(thread) ?? Infinity))
      this.timedOut.add(thread);
    if (thread.deadline !== Infinity) this.deadlines.set(thread, thread.deadline);
  }

  private hasWayOut(): boolean {
    const { all, io } = this.vm.threads;
    if (this.positions.size > this.maxPositions || all.length > this.threadCount) return true;
    if (this.stepper.outsideReads.count > this.outsideReads) return true;
    return (
      io.isAnyoneWaiting && [...programThreads(this.vm)].some((each) => io.waitsOnOutside(each))
    );
  }
}
