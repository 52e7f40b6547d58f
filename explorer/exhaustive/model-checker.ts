/**
 * The model checker of Elmas, Qadeer and Tasiran, "Precise Race Detection and Efficient Model Checking
 * Using Locksets" (2006), Figures 6 and 7: a depth-first search that takes each operation to be
 * independent until it sees a race on it, and that stops at states it has seen.
 *
 * Departures from the paper:
 * - A state is reached again by running its schedule again.
 * - Locks and atomics are treated as optimistically as plain accesses, where the paper branches at each.
 * - A race makes its instructions contended everywhere, and the search starts again. That stands in
 *   for `rtable`. Only the last round, which found nothing new, is a proof.
 * - A state is one that has been seen if its locksets are equal, where the paper takes a superset too.
 */
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { StateHash } from '../../vm/search/state-hash.js';
import type { Stepper } from '../../vm/search/stepper.js';
import type { Move, Operation, Strategy } from '../../vm/search/strategy.js';
import { onlyQueues } from '../../vm/search/synchronizers.js';
import type { JavaThread } from '../../vm/threads/java-thread.js';
import type { Coverage } from '../plan.js';
import { Abandoned, type Execution } from '../execution.js';
import type { Search } from '../search.js';
import { quietMove, runsOf } from '../strategies/moves.js';
import { type AccessHistory, keyOf } from './access-history.js';

/** A thread that spins is asked this often whether its state repeats, and is taken to wait after so long. */
const SPINS = { perLook: 8, most: 2000 };

/** A state with more than one way on. */
interface Branch {
  readonly state: string;
  readonly width: number;
  /** How often the latest schedule had read the clock, a file or the like when it came here. */
  outsideReads: number;
  taken: number;
}

export class ModelChecker implements Strategy {
  private search!: Search;
  private readonly contended = new Set<string>();
  private readonly racyAccesses = new Set<string>();
  /** An interrupt, or a look at another thread's state, can depend on anything that thread does. */
  private isAllContended = false;
  /** Until an operation probes a lock of `java.util.concurrent`, those count as monitors do. */
  private areLocksProbed = false;
  private hasLearnt = false;
  private isPartial = false;
  private path: Branch[] = [];
  private visited = new Set<string>();

  /** The states that lie on a cycle, and have been run on from to see whether it can be left. */
  private circling = new Set<string>();

  /** The schedule has gone round a cycle, and the threads now take turns. */
  private isInTail = false;
  private depth = 0;
  private last: Move | null = null;
  private lastHadRivals = false;
  private spins = 0;
  private spinStates = new Set<string>();

  /** The history's definition must be among the runner's scouts. */
  constructor(private readonly history: AccessHistory) {}

  run(search: Search): Coverage {
    this.search = search;
    this.history.listen((operation) => this.contend(operation));
    search.runner.areScoutsOn = true;
    const { subject } = search;
    for (let number = 0; number < search.plan.schedules && search.hasTime; number++) {
      [this.depth, this.last, this.spins, this.spinStates] = [0, null, 0, new Set()];
      this.isInTail = false;
      search.run(this, number, 'exhaustive', (execution) => this.inspect(execution));
      if (search.isOver) return 'partial';
      if (this.hasLearnt) this.startAgain();
      else if (!this.backtrack()) return this.isPartial ? 'partial' : 'complete';
      if (this.path.length === 0) subject.doKeptChores();
    }
    return 'out-of-budget';
  }

  choose(offered: readonly Move[]): Move {
    if (this.isInTail) return this.moveInTurn(offered);
    if (offered[0].kind === 'notify') return this.branch(offered, false);
    const moves = this.withoutQueueing(offered);
    const timely = moves.filter(({ isLate }) => !isLate);
    const move = this.independentMove(timely) ?? this.branch(moves, true);
    if (move.kind !== 'run' || this.isInTail) return move;
    this.note(move.thread, move.operation);
    this.last = move;
    this.lastHadRivals = timely.length > 1;
    return move;
  }

  private get stepper(): Stepper {
    return this.search.subject.vm.stepper as Stepper;
  }

  private get lastThread(): ThreadRecord | null {
    return this.last?.thread ?? null;
  }

  private get locksAreMonitors(): boolean {
    return !this.areLocksProbed && !this.isAllContended;
  }

  /** A thread that is in a lock's queue can do nothing that it could not do from in front of the lock. */
  private withoutQueueing(moves: readonly Move[]): readonly Move[] {
    if (!this.locksAreMonitors) return moves;
    const others = moves.filter(
      ({ thread, operation }) => !onlyQueues(thread as JavaThread, operation),
    );
    return others.at(0)?.kind === 'run' ? others : moves;
  }

  private note(thread: ThreadRecord, operation: Operation): void {
    const { kind, lockUse } = operation;
    if (kind === 'interrupt' || kind === 'inspect') this.contendAll();
    if (lockUse === 'probes') {
      this.hasLearnt ||= this.locksAreMonitors;
      this.areLocksProbed = true;
    }
    if (kind === 'yield' || (lockUse === 'as-owner' && this.locksAreMonitors)) return;
    this.history.note(thread, operation);
  }

  /** If there is one, no other need be tried from here. A wait that may end now commutes with nothing. */
  private independentMove(moves: readonly Move[]): Move | undefined {
    if (this.isAllContended || moves.some(({ kind }) => kind !== 'run')) return undefined;
    const independent = moves.filter(({ operation }) => !this.contended.has(keyOf(operation)));
    if (independent.length === 0) return undefined;
    const move = quietMove(independent, this.lastThread);
    if (move.spins && this.isStuck()) this.contend(move.operation);
    return move;
  }

  /** Every cycle of states must hold a branch, or the other threads would never run. */
  private isStuck(): boolean {
    if (++this.spins % SPINS.perLook !== 0) return false;
    const state = this.state();
    const isRepeated = this.spinStates.has(state);
    this.spinStates.add(state);
    return isRepeated || this.spins % SPINS.most === 0;
  }

  private branch(moves: readonly Move[], canBeHashed: boolean): Move {
    const timely = moves.filter(({ isLate }) => !isLate);
    const first = quietMove(timely, this.lastThread);
    const ways = [first, ...timely.filter((move) => move !== first)];
    const outsideReads = this.stepper.outsideReads.count;
    if (this.depth === this.path.length) {
      // How much delay is left is no part of a state, but whether it suffices for the next timeout is.
      const state = canBeHashed ? `${this.state()} ${timely.length}` : '';
      const isSeen = canBeHashed && this.visited.has(state);
      if (isSeen && !this.mustTimePass(state, moves)) return this.leave(state, moves);
      this.visited.add(state);
      this.path.push({ state, width: isSeen ? 0 : ways.length, taken: 0, outsideReads });
    }
    const branch = this.path[this.depth++];
    branch.outsideReads = outsideReads;
    return branch.width === 0 ? moves[moves.length - 1] : (ways[branch.taken] ?? first);
  }

  /** A lone thread that goes round in a circle does so until the next timer, which is the last move. */
  private mustTimePass(state: string, moves: readonly Move[]): boolean {
    const visits = this.path.filter((branch) => branch.state === state);
    if (visits.length === 0) return false;
    // What the loop reads outside may yet end it, at any point of the other threads' work.
    if (this.stepper.outsideReads.count > visits[0].outsideReads) {
      this.isPartial = true;
      return false;
    }
    if (!moves[moves.length - 1].isLate || visits.some(({ width }) => width === 0)) return false;
    const isAlone = runsOf(moves).length === 1;
    this.isPartial ||= !isAlone;
    return isAlone;
  }

  /**
   * Nothing new follows a state that has been seen. But if it closes a cycle, the program may never
   * get out. So once for each such state the schedule goes on, fairly, to its end or to a livelock.
   */
  private leave(state: string, moves: readonly Move[]): Move {
    const closesCycle = this.path.some((branch) => branch.state === state);
    if (!closesCycle || this.circling.has(state)) throw new Abandoned();
    this.circling.add(state);
    this.isPartial ||= this.stepper.wasOverruled;
    this.isInTail = true;
    this.lastHadRivals = false;
    return this.moveInTurn(moves);
  }

  private moveInTurn(moves: readonly Move[]): Move {
    return (this.last = quietMove(moves, this.lastThread));
  }

  private state(): string {
    const state = new StateHash(this.search.subject, this.history.variables);
    this.history.addTo(state);
    return state.toString();
  }

  private contend(operation: Operation): void {
    const key = keyOf(operation);
    const isNew = !this.contended.has(key) && (operation.isPlain || !this.isAllContended);
    this.hasLearnt ||= isNew;
    this.contended.add(key);
    if (operation.isPlain) this.racyAccesses.add(key);
  }

  private contendAll(): void {
    this.hasLearnt ||= !this.isAllContended;
    this.isAllContended = true;
  }

  private inspect({ end, wasOutOfTime }: Execution): void {
    const { subject } = this.search;
    subject.keepChores();
    this.isPartial ||= subject.wasCutShort || wasOutOfTime;
    this.isPartial ||= this.stepper.wasOverruled && !this.isInTail;
    // A thread that never got its lock, or its turn, could have had it first.
    for (const [thread, operation] of this.stepper.pendingOperations())
      this.note(thread, operation);
    // A spurious wake-up is offered only while another thread can run, which any move may decide.
    if (
      end.outcome === 'deadlock' &&
      end.threads.some(({ kind }) => kind === 'notify' || kind === 'park')
    )
      this.contendAll();
    // The program's exit cuts off whatever other threads could still have done.
    if (end.outcome === 'exited' && this.last && this.lastHadRivals)
      this.contend(this.last.operation);
  }

  private startAgain(): void {
    this.search.subject.setRacyAccesses(this.racyAccesses);
    this.hasLearnt = this.isPartial = false;
    this.path = [];
    this.visited = new Set();
    this.circling = new Set();
  }

  /** Returns false when every way has been taken. */
  private backtrack(): boolean {
    for (let branch = this.path.at(-1); branch !== undefined; branch = this.path.at(-1)) {
      if (++branch.taken < branch.width) return true;
      this.path.pop();
    }
    return false;
  }
}
