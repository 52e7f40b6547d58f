/** The rest of a test, from where a second thread is about to act in it. */
import type { TestMark } from '../../../instrumentation/events/test-mark.js';
import type { ThreadRecord } from '../../../instrumentation/events/thread-record.js';
import type { Loader } from '../../loading/loader.js';
import { Outside } from '../../os/outside/outside.js';
import { endingOf, type ProgramEnd } from '../../run-program.js';
import type { TestScope } from '../../testing/test-scope.js';
import { isToolThread } from '../../testing/tool-threads.js';
import { threadsInLockCycles } from '../../threads/deadlock.js';
import { describeHalt } from '../../threads/halt.js';
import type { JavaThread } from '../../threads/java-thread.js';
import { type LoopWatch, RunLoop } from '../../threads/run-loop.js';
import type { Vm } from '../../vm.js';
import { canBeSaved, type Checkpoint } from '../checkpoint.js';
import { applicationLoader } from '../chores.js';
import { Repeatable } from '../repeatable.js';
import { Unrepeatable } from '../unrepeatable.js';
import { passesOnReturn } from './bare-tests.js';
import { needs, Trial } from './trial.js';

/** The threads that a test did not wait for get this many slices to make their accesses. */
const SLICES_AFTER_END = 2000;
const PASSED: ProgramEnd = { outcome: 'exited', exitCode: 0 };

/** Thrown through the run loop. */
class TrialOver {}

/** A build tool's own threads talk to its process, which must not hear of a search's schedules. */
export function sitsOut(thread: JavaThread, scope: TestScope): boolean {
  return !canBeSaved(thread) || (isToolThread(thread) && !scope.owns(thread));
}

export class RepeatableTest extends Repeatable {
  /** The threads that take no part. One that cannot be saved stays as it is, as long as it does not run. */
  private readonly absent: readonly JavaThread[];
  private isPrepared = false;
  private hasFailed = false;
  private passesOnReturn = false;

  /** The VM must be between two slices. It comes back there at `release`. */
  constructor(
    vm: Vm,
    checkpoint: Checkpoint,
    readonly scope: TestScope,
    readonly mark: TestMark,
  ) {
    super(vm, checkpoint);
    this.absent = [...vm.threads.live].filter((thread) => sitsOut(thread, scope));
  }

  override get within(): TestMark {
    return this.mark;
  }

  owns(thread: ThreadRecord): boolean {
    return this.scope.owns(thread as JavaThread);
  }

  /** Takes the checkpoint. */
  prepare(): void {
    this.passesOnReturn = passesOnReturn(this.scope);
    this.checkpoint.take();
    this.isPrepared = true;
    this.isolate();
    this.checkpoint.nest();
  }

  /** Undoes all that the search did, so that the suite goes on the same however it was searched. */
  release(): void {
    if (!this.isPrepared) return;
    this.setRacyAccesses([]);
    this.checkpoint.release();
    this.stepper.standAside();
    this.scope.failsInSearch = this.hasFailed;
  }

  /** A schedule has failed it, so it counts as failed however the suite's own run of it goes. */
  noteFailure(): void {
    this.hasFailed = true;
  }

  protected get loader(): Loader {
    return applicationLoader(this.vm);
  }

  protected runSchedule(watch: LoopWatch): ProgramEnd {
    const { vm, scope } = this;
    const trial = (vm.trial = new Trial(scope, this.passesOnReturn));
    let slicesLeft = SLICES_AFTER_END;
    const beforeSlice = (): void => {
      if (scope.obstacle !== undefined) throw new Unrepeatable(scope.obstacle.reason);
      if (trial.isOver && (--slicesLeft < 0 || !this.hasWork())) throw new TrialOver();
      watch.beforeSlice();
    };
    try {
      return endingOf(vm, () => this.endOf(new RunLoop(vm, undefined, { beforeSlice })));
    } catch (error) {
      if (error instanceof TrialOver) return PASSED;
      throw error;
    }
  }

  protected bystanders(): JavaThread[] {
    // The JDK's own thread that waits for a process may be what the loop waits for.
    const waiter = this.absent.find((each) => each.wait?.kind === 'input' && !isToolThread(each));
    if (waiter !== undefined) throw needs(waiter);
    this.requireAllThreads();
    return this.involvedThreads();
  }

  protected beginChores(): JavaThread {
    return this.vm.threads.runnable.find(({ system }) => !system) as JavaThread;
  }

  protected saveState(): boolean {
    if (![...this.vm.threads.live].every(canBeSaved)) return false;
    this.checkpoint.nest();
    return true;
  }

  /** Cuts the VM off from what belongs to the suite's own run. */
  private isolate(): void {
    const { vm } = this;
    for (const thread of this.absent) vm.threads.setAside(thread);
    vm.threads.io.forgetSources();
    vm.service(Outside).setAside();
    vm.references.postponeCollection();
  }

  private hasWork(): boolean {
    return this.vm.threads.runnable.some(({ system }) => !system);
  }

  private endOf(loop: RunLoop): ProgramEnd {
    const end = loop.run();
    if (end === 'stopped') return { outcome: end };
    // Once the test's own thread has ended it, a daemon that polls may be all that is left.
    if (end === 'finished' || this.vm.trial?.isOver) return PASSED;
    if (threadsInLockCycles([...this.vm.threads.live], false).length === 0)
      this.requireAllThreads();
    return { outcome: end, threads: describeHalt(this.involvedThreads()) };
  }

  /** One of the application's that sits out might have been the way on. */
  private requireAllThreads(): void {
    const missed = this.absent.find(({ isApplications }) => isApplications);
    if (missed !== undefined) throw needs(missed);
  }

  /** The idle workers that earlier tests have left are no part of a halt. */
  private involvedThreads(): JavaThread[] {
    return [...this.vm.threads.live].filter((each) => each.daemon || this.scope.owns(each));
  }
}
