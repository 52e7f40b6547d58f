/**
 * Runs threads one synchronization at a time, as a strategy decides. Code between two
 * synchronizations commutes with other threads unless it races, so it is run at once and is no
 * choice. Nor are the JDK's housekeeping and its own threads.
 */
import { Edition } from '../../instrumentation/events/edition.js';
import { Mode } from '../../instrumentation/events/mode.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { Slice } from '../threads/scheduler.js';
import type { Vm } from '../vm.js';
import { EarlyWakeUps, wakeUp } from './early-wake-ups.js';
import { isHarnessWork } from './tests/harness-work.js';
import { OutsideReads } from './livelock/outside-reads.js';
import { lockOperation, retriedOperation } from './operations.js';
import type { Move, Operation, Strategy } from './strategy.js';
import { RacyAccesses } from './racy-accesses.js';
import { isInSynchronizer, retryOf } from './synchronizers.js';
import type { MethodSite } from '../code/method-site.js';

const FREE_SLICE: Slice = { steps: 1 << 20, synchronizations: 1 << 15 };
/** After so many backward branches with no synchronization, a thread yields. */
const STEPS_BEFORE_YIELDING = 20_000;
/** A thread spins when it comes to one place this often, with no move of another between. */
const SPIN_VISITS = 12;
/** Each slice costs one for each live thread. The ordinary scheduler finishes a longer schedule. */
const MAX_EFFORT = 1_000_000;

export interface Turn extends Slice {
  readonly thread: JavaThread;
}

interface Stop {
  readonly operation: Operation;
  /** Whether the thread counts a synchronization for the operation when it goes on. */
  readonly counts: boolean;
  /** It is in the middle of a step: see `synchronizers.ts`. */
  readonly isMidway?: boolean;
}

function ownerOfLock({ kind, holder }: Operation): JavaThread | null {
  return kind === 'lock' ? ((holder as HeapObject).header?.monitor?.owner ?? null) : null;
}

/** A thread that ends clears its own volatile fields, as part of that one move. */
function isTidyingUp({ place: { site } }: Operation): boolean {
  const method = (site as MethodSite | null)?.method;
  return method?.owner.name === 'java/lang/Thread' && method.name === 'exit';
}

/** Waiting for a lock that is held is no choice, and neither is entering one's own. */
function isChoice(operation: Operation): boolean {
  const { place, holder } = operation;
  if (isTidyingUp(operation)) return false;
  return place.mode.orders && holder?.origin.mode !== Mode.console && !ownerOfLock(operation);
}

export class Stepper {
  /** False once the ordinary scheduler has taken over. */
  isActive = true;
  /** Whether a probe for a livelock has made choices in the strategy's place. */
  wasOverruled = false;
  readonly outsideReads = new OutsideReads();
  racyAccesses = new RacyAccesses(new Set());
  private strategy: Strategy | null = null;
  wakeUps: EarlyWakeUps;
  private readonly stops = new Map<ThreadRecord, Stop>();
  private announced: Operation | null = null;
  private runsFreely = true;
  private hasStartedThread = false;
  private watchesLastThread = false;
  private effort = 0;
  /** The thread of the next turn, or of the one that is under way, if a probe has chosen it. */
  private dictated: JavaThread | null = null;
  private lastRunner: JavaThread | null = null;
  private lastMover: ThreadRecord | null = null;
  private readonly visits = new Map<Place, number>();

  constructor(private readonly vm: Vm) {
    this.wakeUps = new EarlyWakeUps(vm, 0);
  }

  /** With no strategy, the main thread runs alone for as long as it can. */
  start(strategy: Strategy | null, maxDelayNanos = 0, watchesLastThread = false): void {
    this.watchesLastThread = watchesLastThread;
    this.strategy = strategy;
    this.wakeUps = new EarlyWakeUps(this.vm, maxDelayNanos);
    this.isActive = true;
    this.effort = 0;
    this.hasStartedThread = this.wasOverruled = false;
    this.lastMover = this.announced = this.dictated = this.lastRunner = null;
    this.stops.clear();
    this.visits.clear();
    if (strategy !== null && this.vm.edition >= Edition.Fourth) this.noteWaitingThreads();
  }

  /** Whether the running thread is to stop at its next operation. */
  get isStepping(): boolean {
    return this.isActive && !this.runsFreely;
  }

  /** What each thread would do next, also one that has to wait for it. */
  *pendingOperations(): Generator<[ThreadRecord, Operation]> {
    for (const [thread, { operation, isMidway }] of this.stops)
      if (!isMidway && thread !== this.vm.threads.current) yield [thread, operation];
  }

  /** Leaves the threads to the ordinary scheduler. */
  standAside(): void {
    this.start(null);
    this.isActive = false;
  }

  /** Null once the ordinary scheduler has taken over. */
  nextTurn(): Turn | null {
    const { runnable, live } = this.vm.threads;
    if (this.dictated !== null) return this.step(this.dictated);
    if (!this.isActive) return null;
    if (this.strategy === null)
      return this.freeTurn(runnable.find(({ system }) => !system) ?? runnable[0]);
    while (this.isActive) {
      const free = runnable.find(({ system }) => system) ?? this.loneThread();
      this.isActive = (this.effort += free ? 1 : live.size) < MAX_EFFORT;
      if (free !== undefined) return this.freeTurn(free);
      const forced = this.forcedThread();
      if (forced !== undefined) return this.step(forced);
      const move = this.strategy.choose(this.moves());
      if (move.kind === 'run') return this.step(this.visit(move));
      this.wakeUps.apply(move);
    }
    return null;
  }

  endTurn(thread: JavaThread): void {
    this.lastRunner = thread;
    this.dictated = null;
    if (this.isActive) this.noteStop(thread);
  }

  /** The thread gets the next turn, of one step, whoever would have chosen otherwise. */
  dictate(thread: JavaThread): void {
    this.dictated = thread;
    this.wasOverruled = true;
  }

  /** The thread that has had a turn since this was last called. */
  takeLastRunner(): JavaThread | null {
    const { lastRunner } = this;
    this.lastRunner = null;
    return lastRunner;
  }

  /** Which of several waiting threads a `notify` wakes. */
  chooseNotified(waiting: readonly JavaThread[]): number {
    if (this.strategy === null || waiting.some(({ system }) => system)) return 0;
    if (this.dictated !== null) return this.vm.threads.scheduler.choose('notify', waiting);
    const moves = waiting.map((thread) => wakeUp('notify', thread));
    return moves.indexOf(this.strategy.choose(moves));
  }

  /** A thread that had the VM to itself stops at its next synchronization. */
  threadStarted(starter: JavaThread, started: JavaThread): void {
    if (this.strategy === null || !this.isActive || starter.system || started.system) return;
    const { clock } = this.vm.threads;
    clock.settle(starter);
    clock.grant(starter, Math.min(starter.steps, STEPS_BEFORE_YIELDING), 0);
    this.runsFreely = false;
    this.hasStartedThread = true;
  }

  /** For an operation that ordinary runs do not count. If true, the thread must suspend before it. */
  stopsAt(operation: Operation): boolean {
    return this.isStepping && !this.isMidway(operation.place) && this.stopsBefore(operation);
  }

  /** The same for a synchronizer's own operation, while `isStepping`. */
  stopsBefore(operation: Operation): boolean {
    if (!operation.place.mode.orders) return false;
    this.announced = operation;
    return true;
  }

  /** Saves the thread a slice for each synchronization inside a step. */
  withoutStops<T>(thread: JavaThread, call: () => T): T {
    const { clock } = this.vm.threads;
    const { synchronizations } = thread;
    clock.settle(thread);
    clock.grant(thread, thread.steps, FREE_SLICE.synchronizations);
    const result = call();
    clock.settle(thread);
    clock.grant(thread, thread.steps, Math.min(synchronizations, thread.synchronizations));
    return result;
  }

  /** A test's checkpoint may hold threads that wait, whose going on is a choice like any other. */
  private noteWaitingThreads(): void {
    for (const thread of this.vm.threads.live)
      if (thread.wait !== null && !thread.system) this.noteStop(thread);
  }

  private noteStop(thread: JavaThread): void {
    const stop = this.stopOf(thread);
    this.announced = null;
    if (stop === undefined) this.stops.delete(thread);
    else this.stops.set(thread, stop);
  }

  private isMidway(place: Place): boolean {
    return this.vm.edition >= Edition.Fourth && isInSynchronizer(place);
  }

  /** One that yields in the middle of a step may be waiting for another to finish its own. */
  private forcedThread(): JavaThread | undefined {
    const { runnable } = this.vm.threads;
    const first = runnable.find((thread) => !this.facesChoice(thread));
    const stop = first && this.stops.get(first);
    if (!stop?.isMidway || stop.operation.kind !== 'yield') return first;
    return runnable.findLast((thread) => !this.facesChoice(thread));
  }

  private freeTurn(thread: JavaThread): Turn {
    this.runsFreely = true;
    return { thread, ...FREE_SLICE };
  }

  private loneThread(): JavaThread | undefined {
    if (this.hasStartedThread && this.watchesLastThread) return undefined;
    let lone: JavaThread | undefined;
    for (const thread of this.vm.threads.live) {
      if (thread.system) continue;
      if (lone !== undefined) return undefined;
      lone = thread;
    }
    return lone;
  }

  private facesChoice(thread: JavaThread): boolean {
    const stop = this.stops.get(thread);
    if (stop === undefined || stop.isMidway || !isChoice(stop.operation)) return false;
    const { kind, place } = stop.operation;
    return kind === 'yield' || !isHarnessWork(thread, place);
  }

  private step(thread: JavaThread): Turn {
    this.runsFreely = false;
    const synchronizations = !this.isActive || this.stops.get(thread)?.counts ? 1 : 0;
    return { thread, steps: STEPS_BEFORE_YIELDING, synchronizations };
  }

  private moves(): Move[] {
    const threads = this.vm.threads.runnable.toSorted((a, b) => a.id - b.id);
    const runs = threads.map((thread): Move => {
      const { operation } = this.stops.get(thread) as Stop;
      const visits = thread === this.lastMover ? (this.visits.get(operation.place) ?? 0) : 0;
      const spins = operation.kind === 'yield' || visits >= SPIN_VISITS;
      return { kind: 'run', thread, operation, spins };
    });
    return this.wakeUps.addMovesTo(runs);
  }

  private visit({ thread, operation: { place } }: Move): JavaThread {
    if (thread !== this.lastMover) this.visits.clear();
    this.lastMover = thread;
    this.visits.set(place, (this.visits.get(place) ?? 0) + 1);
    return thread as JavaThread;
  }

  private stopOf(thread: JavaThread): Stop | undefined {
    const { wait, waitPlace, suspended } = thread;
    if (this.announced !== null) return { operation: this.announced, counts: false };
    const wasCounted = wait === null ? thread.synchronizations < 0 : wait.kind === 'monitor';
    const retried = wasCounted ? retriedOperation(thread) : undefined;
    if (retried !== undefined)
      return { operation: retried, counts: true, isMidway: this.isMidway(retried.place) };
    if (wait?.kind === 'park' && this.isMidway(waitPlace))
      return { operation: retryOf(thread), counts: false };
    if (wait?.kind === 'monitor' || wait?.kind === 'notify')
      return { operation: lockOperation(waitPlace, wait.target), counts: false };
    const place = suspended.at(-1)?.place;
    if (wait !== null || wasCounted || place === undefined) return undefined;
    // `Thread.yield` is the JDK's housekeeping, and its caller is not.
    const own = thread.steps < 0 ? place : (place.applicationPlace ?? this.vm.places.root);
    return {
      operation: { kind: 'yield', place: own, holder: null, index: 0 },
      counts: false,
      isMidway: this.isMidway(place),
    };
  }
}
