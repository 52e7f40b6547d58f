/**
 * Runs a suite once, and stops in each test where a second thread of the application is about to act.
 * Up to there a test has only one schedule, so a search of it starts there: after discovery, the
 * class's set-up, and as much of the test's own as one thread does. The run depends on the seed alone,
 * whichever tests are searched and for how long.
 */
import type { StuckThreadRecord } from '../../../instrumentation/events/stuck-thread.js';
import type { TestMark } from '../../../instrumentation/events/test-mark.js';
import { Program, type ProgramEnd } from '../../run-program.js';
import { RunningTests } from '../../testing/running-tests.js';
import { StrandedTests } from '../../testing/stranded-tests.js';
import { failStuckTests } from '../../testing/stuck-tests.js';
import type { TestScope } from '../../testing/test-scope.js';
import { programThreads } from '../../testing/tool-threads.js';
import { describeHalt } from '../../threads/halt.js';
import type { JavaThread } from '../../threads/java-thread.js';
import type { LoopWatch } from '../../threads/run-loop.js';
import type { Vm } from '../../vm.js';
import { canBeSaved, Checkpoint } from '../checkpoint.js';
import { type Livelock, unlessLivelocked } from '../livelock/livelock.js';
import { LivelockWatch } from '../livelock/livelock-watch.js';
import { makeLastingParts } from '../searchable-vm.js';
import type { Stepper } from '../stepper.js';
import { RepeatableTest, sitsOut } from './repeatable-test.js';
import { SuiteScheduler } from './suite-scheduler.js';

/** A thread that is not ready for a checkpoint after so many slices is not going to be. */
const MAX_HURRIED_SLICES = 20_000;

export interface SuiteObserver {
  /** It may `prepare` and search the test. */
  reached(test: RepeatableTest): void;
  /** The test is concurrent, but no checkpoint could be taken in it. The reason is a clause. */
  missed(name: string, reason: string): void;
  /** These threads can never go on. Their tests are failed, so that the others run. */
  stuck(threads: readonly StuckThreadRecord[]): void;
}

export class SuiteRun implements LoopWatch {
  /** How many tests have ended, and how many of all have had a second thread. */
  endedCount = 0;
  concurrentCount = 0;
  private readonly checkpoint: Checkpoint;
  private readonly scheduler: SuiteScheduler;
  private readonly tests: RunningTests;
  private readonly livelocks: LivelockWatch;
  private readonly reached = new WeakSet<TestScope>();
  private readonly occurrences = new Map<string, number>();
  /** The concurrent test that is waiting for its checkpoint, and the last that has had it. */
  private pending: TestScope | undefined;
  private searched: TestScope | undefined;
  private hurriedSlices = 0;

  /** Takes a `searchableVm`. */
  constructor(
    private readonly vm: Vm,
    private readonly observer: SuiteObserver,
  ) {
    this.checkpoint = new Checkpoint(vm);
    this.scheduler = vm.threads.scheduler = new SuiteScheduler(vm.threads.scheduler);
    this.tests = vm.service(RunningTests);
    this.livelocks = new LivelockWatch(vm);
    vm.suite = this;
  }

  run(): ProgramEnd {
    const { vm } = this;
    const program = new Program(vm);
    (vm.stepper as Stepper).standAside();
    program.start();
    const end = unlessLivelocked(
      () => program.runToEnd(this),
      () => programThreads(vm),
    );
    vm.pipeline.finish();
    return end;
  }

  /** The running thread stops at its next synchronization, if it has just brought in a second. */
  becameRunnable(thread: JavaThread): void {
    const { current, clock } = this.vm.threads;
    if (current === null || this.isSearching || this.testOf(thread) === undefined) return;
    clock.settle(current);
    clock.grant(current, 0, 0);
  }

  testEnded(scope: TestScope): void {
    if (this.isSearching) return;
    if (!scope.isClass && !scope.hasInner) this.endedCount++;
    this.livelocks.restart();
    if (scope === this.searched) this.scheduler.isCalm = false;
    if (scope === this.pending) this.giveUp(scope);
  }

  beforeSlice(): void {
    const scope = (this.pending ??= this.newlyConcurrentTest());
    if (scope === undefined) return this.endLivelock(this.livelocks.check());
    const unready = this.unreadyThreads(scope);
    if (unready.length === 0) return this.reach(scope);
    this.scheduler.hurried = unready.find(({ wait }) => wait === null) ?? unready[0];
    if (++this.hurriedSlices > MAX_HURRIED_SLICES) this.giveUp(scope);
  }

  breakDeadlock(): boolean {
    return failStuckTests(this.vm, (threads) => this.observer.stuck(describeHalt(threads)));
  }

  private get isSearching(): boolean {
    return this.vm.journal?.hasCheckpoint === true;
  }

  /** The tests fail, and their other threads spin no more. Outside any test, the run ends. */
  private endLivelock(livelock: Livelock | undefined): void {
    if (livelock === undefined) return;
    const { vm, observer } = this;
    this.livelocks.restart();
    if (vm.service(StrandedTests).abortStuck()) return;
    const scopes = this.tests.innermost;
    if (!failStuckTests(vm, (threads) => observer.stuck(livelock.describe(threads))))
      throw livelock;
    const runners = new Set(scopes.map(({ thread }) => thread));
    for (const thread of livelock.spinners)
      if (!runners.has(thread) && scopes.some((scope) => scope.owns(thread)))
        vm.threads.setAside(thread);
  }

  private newlyConcurrentTest(): TestScope | undefined {
    for (const thread of this.vm.threads.runnable) {
      const scope = this.testOf(thread);
      if (scope === undefined) continue;
      this.reached.add(scope);
      this.concurrentCount++;
      return scope;
    }
    return undefined;
  }

  /** The test in which the thread would be the second. An older thread counts only while the test's code runs. */
  private testOf(thread: JavaThread): TestScope | undefined {
    if (!thread.isApplications) return undefined;
    const scope = this.tests.servedBy(thread).at(0);
    if (scope === undefined || scope.isClass || scope.hasInner) return undefined;
    if (scope.thread === thread || this.reached.has(scope) || scope.endedBy) return undefined;
    return scope.owns(thread) || this.tests.isAnyInMethod ? scope : undefined;
  }

  /** A thread that sits the search out must be idle, and hold nothing that the others could wait for. */
  private unreadyThreads(scope: TestScope): JavaThread[] {
    return [...this.vm.threads.live].filter((thread) => {
      if (!sitsOut(thread, scope) || thread.wait?.kind === 'input') return false;
      if (canBeSaved(thread)) return thread.wait === null;
      return thread.wait === null || scope.owns(thread);
    });
  }

  private reach(scope: TestScope): void {
    this.stopHurrying();
    this.searched = scope;
    this.scheduler.isCalm = true;
    makeLastingParts(this.vm);
    const test = new RepeatableTest(this.vm, this.checkpoint, scope, this.markOf(scope));
    try {
      this.observer.reached(test);
    } finally {
      // A search that is stopped must put the files back too.
      test.release();
    }
    this.livelocks.restart();
  }

  private markOf({ name, thread }: TestScope): TestMark {
    const occurrence = (this.occurrences.get(name) ?? 0) + 1;
    this.occurrences.set(name, occurrence);
    const newestThread = (this.vm.threads.all.at(-1) as JavaThread).id;
    return { name, occurrence, testThread: thread.id, newestThread };
  }

  private giveUp({ name }: TestScope): void {
    this.stopHurrying();
    this.observer.missed(name, "its threads run within a class's initialization or loading");
  }

  private stopHurrying(): void {
    this.pending = undefined;
    this.scheduler.hurried = null;
    this.hurriedSlices = 0;
  }
}
