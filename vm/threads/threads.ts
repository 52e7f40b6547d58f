/** Which threads exist, and which of them can run. */
import type { Place } from '../../instrumentation/events/place.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Vm } from '../vm.js';
import { ApplicationThreads } from './application-threads.js';
import { IoWaits } from './io-waits.js';
import type { JavaThread, Wait } from './java-thread.js';
import { RealClock } from './real-clock.js';
import type { Choice, Scheduler } from './scheduler.js';
import { SoleThread } from './sole-thread.js';
import { removeAt } from './thread-list.js';
import { Timers } from './timers.js';
import { VirtualClock } from './virtual-clock.js';

/** JVMTI thread states, from which `Thread.getState` is computed. */
const Status = {
  terminated: 0x2,
  runnable: 0x5,
  blocked: 0x401,
  waiting: 0x91,
  timedWaiting: 0xa1,
};

/** A thread that has the VM to itself is interrupted only to poll timers and the host. */
const LONE_SLICE = { steps: 1 << 20, synchronizations: 1 << 15 };
/** A longer wait, such as `sleep(Long.MAX_VALUE)`, is meant never to end. */
const CENTURY_NANOS = 100 * 365 * 24 * 3600 * 1e9;
const LOCKS = /^java\/util\/concurrent\/locks\/(Reentrant|StampedLock)/;

function statusOf({ kind }: Wait, timed: boolean): number {
  if (kind === 'monitor') return Status.blocked;
  if (kind === 'input' || kind === 'resume' || kind === 'class-initialization')
    return Status.runnable;
  return timed ? Status.timedWaiting : Status.waiting;
}

function tellOfBlocking(thread: JavaThread, wait: Wait): void {
  const parkedOn = wait.kind === 'park' ? (thread.object?.$parkBlocker as HeapObject | null) : null;
  const lock = wait.kind === 'monitor' ? wait.target : parkedOn;
  if (lock) thread.vm.sync.listeners?.blocked(thread, lock);
}

/** A thread that gets the lock it was waiting for only goes on with its work. */
function waitsForLock({ wait, object }: JavaThread): boolean {
  if (wait?.kind !== 'park') return wait?.kind === 'monitor';
  return LOCKS.test((object?.$parkBlocker as HeapObject | null)?.cls.name ?? '');
}

export class Threads {
  /** These two are in the order the threads started. */
  readonly all: JavaThread[] = [];
  readonly live = new Set<JavaThread>();
  readonly runnable: JavaThread[] = [];
  readonly timers = new Timers();
  readonly io = new IoWaits(this);
  readonly clock: VirtualClock;
  readonly application: ApplicationThreads;
  readonly sole: SoleThread;
  nonDaemonCount = 0;
  peakCount = 0;
  /** Non-daemon threads that are runnable, or will be when a timer fires. */
  activeNonDaemonCount = 0;
  /** The thread that is running. */
  current: JavaThread | null = null;
  /** How much of the heap's allocation has been put down to a thread. */
  private attributedBytes = 0;

  constructor(
    private readonly vm: Vm,
    public scheduler: Scheduler,
  ) {
    this.application = new ApplicationThreads(vm);
    this.sole = new SoleThread(vm);
    const { clock, seed } = vm.options;
    this.clock = clock === 'real' ? new RealClock(seed) : new VirtualClock(seed);
  }

  add(thread: JavaThread): void {
    this.all.push(thread);
    this.peakCount = Math.max(this.peakCount, this.live.add(thread).size);
    if (!thread.daemon) this.nonDaemonCount++;
    this.sole.added(thread);
    this.beginWork();
    this.enqueue(thread);
    if (this.current !== null) this.vm.stepper?.threadStarted(this.current, thread);
  }

  /** Ties a running thread to its `java.lang.Thread`. */
  attach(thread: JavaThread, object: HeapObject): void {
    thread.object = object;
    object.notes().payload = thread;
    this.vm.jdk.threads.setAlive(object, true);
    this.setStatus(thread, Status.runnable);
  }

  markEnded(thread: JavaThread): void {
    thread.ended = true;
    this.vm.jdk.threads.setAlive(thread.object as HeapObject, false);
    this.setStatus(thread, Status.terminated);
  }

  remove(thread: JavaThread): void {
    this.dequeue(thread);
    this.live.delete(thread);
    if (!thread.daemon) this.nonDaemonCount--;
    this.sole.removed(thread);
  }

  /** Suspends the running thread until `wake`, or until `nanos` have passed. */
  block(thread: JavaThread, place: Place, wait: Wait, nanos = Infinity): void {
    this.dequeue(thread);
    thread.wait = wait;
    thread.waitPlace = place;
    if (this.vm.sync.listeners !== null && place.mode.orders) tellOfBlocking(thread, wait);
    if (wait.kind === 'monitor') thread.blockedCount++;
    else thread.waitedCount++;
    if (nanos < CENTURY_NANOS) {
      thread.deadline = this.clock.settle(thread) + nanos;
      this.timers.add(thread);
      this.countActive(thread, 1);
    }
    this.setStatus(thread, statusOf(wait, nanos !== Infinity));
    thread.suspend();
  }

  /** A blocked thread goes on waiting, for something else and with no deadline. */
  rewait(thread: JavaThread, wait: Wait): void {
    this.beginWork();
    this.cancelTimer(thread);
    thread.wait = wait;
    this.setStatus(thread, statusOf(wait, false));
  }

  /** The thread takes no further part in a search's schedule. */
  setAside(thread: JavaThread): void {
    if (thread.wait === null) this.dequeue(thread);
    this.cancelTimer(thread);
    this.live.delete(thread);
    this.io.forget(thread);
    thread.wait ??= { kind: 'resume' };
    thread.isSetAside = true;
  }

  wake(thread: JavaThread): void {
    if (thread.isSetAside) return this.vm.trial?.wouldWake(thread);
    if (!waitsForLock(thread)) this.beginWork();
    this.cancelTimer(thread);
    thread.offeredMonitor = thread.wait?.kind === 'monitor' ? thread.wait.target : null;
    thread.wait = null;
    this.setStatus(thread, Status.runnable);
    this.enqueue(thread);
  }

  /** Application code runs for the first time. A search keeps some code, so it cannot tell. */
  reachNewCode(): void {
    if (this.vm.stepper === null) this.beginWork(true);
  }

  /** Removes and returns the scheduler's choice among one or more threads. */
  take(choice: Choice, candidates: JavaThread[]): JavaThread {
    return removeAt(candidates, this.indexOfChoice(choice, candidates));
  }

  /** A monitor has become free. In a search, the choice of who runs next also settles who gets it. */
  offerMonitor(blocked: JavaThread[]): void {
    if (!this.vm.stepper?.isActive) return this.wake(this.take('monitor', blocked));
    for (const thread of blocked.splice(0)) this.wake(thread);
  }

  /** Picks a runnable thread and gives it a slice. */
  beginSlice(): JavaThread {
    const turn = this.vm.stepper?.nextTurn();
    if (turn) {
      this.clock.grant(turn.thread, turn.steps, turn.synchronizations);
      return (this.current = turn.thread);
    }
    this.current = this.runnable[this.indexOfChoice('run', this.runnable)];
    this.sole.sliceBegins(this.current);
    this.grantSlice(this.current);
    return this.current;
  }

  endSlice(thread: JavaThread): void {
    this.vm.pipeline.endSlice();
    this.vm.stepper?.endTurn(thread);
    this.clock.endSlice(thread);
    this.settleAllocation(thread);
    this.current = null;
  }

  /** Adds what the running thread has allocated to its figure. */
  settleAllocation(thread: JavaThread): void {
    const { allocatedBytes } = this.vm.heap;
    thread.allocatedBytes += allocatedBytes - this.attributedBytes;
    this.attributedBytes = allocatedBytes;
  }

  /** Adds the time that the thread has been blocked or waiting to its figures. */
  settleWaitingTime(thread: JavaThread): void {
    const { status } = thread;
    const nanos = this.clock.now - thread.statusSince;
    if (status === Status.blocked) thread.blockedNanos += nanos;
    else if (status === Status.waiting || status === Status.timedWaiting)
      thread.waitedNanos += nanos;
    thread.statusSince = this.clock.now;
  }

  wakeDueTimers(): void {
    for (
      let due = this.timers.next;
      due !== undefined && due.deadline <= this.clock.now;
      due = this.timers.next
    ) {
      this.wake(due);
    }
  }

  private indexOfChoice(choice: Choice, candidates: readonly JavaThread[]): number {
    if (candidates.length === 1) return 0;
    const { stepper } = this.vm;
    return stepper?.isActive
      ? stepper.chooseNotified(candidates)
      : this.scheduler.choose(choice, candidates);
  }

  private beginWork(isNewCode = false): void {
    if (this.scheduler.beginWork(isNewCode) && this.runnable.length > 1) this.renewSlice();
  }

  private renewSlice(): void {
    if (this.current === null || this.vm.stepper?.isActive) return;
    this.clock.settle(this.current);
    this.grantSlice(this.current);
  }

  private grantSlice(thread: JavaThread): void {
    const { steps, synchronizations } =
      this.runnable.length > 1 ? this.scheduler.slice(this.clock.work) : LONE_SLICE;
    this.clock.grant(thread, steps, synchronizations);
  }

  private cancelTimer(thread: JavaThread): void {
    if (thread.deadline === Infinity) return;
    this.countActive(thread, -1);
    this.timers.remove(thread);
    thread.deadline = Infinity;
  }

  private enqueue(thread: JavaThread): void {
    thread.queueIndex = this.runnable.push(thread) - 1;
    this.countActive(thread, 1);
    this.sole.end(this.current);
    // The running thread's lone slice is over.
    if (this.runnable.length === 2) this.renewSlice();
    this.vm.suite?.becameRunnable(thread);
  }

  private dequeue(thread: JavaThread): void {
    const last = this.runnable.pop() as JavaThread;
    if (last !== thread) this.runnable[(last.queueIndex = thread.queueIndex)] = last;
    this.countActive(thread, -1);
  }

  private countActive(thread: JavaThread, change: number): void {
    if (!thread.daemon) this.activeNonDaemonCount += change;
  }

  private setStatus(thread: JavaThread, status: number): void {
    this.settleWaitingTime(thread);
    thread.status = status;
    if (thread.object !== null) this.vm.jdk.threads.setStatus(thread.object, status);
  }
}
