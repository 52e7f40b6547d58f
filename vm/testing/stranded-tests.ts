/**
 * A test that is not checked may wait for ever for the thread that met its obstacle. That is no
 * deadlock of the program's, and must not keep the other tests from running. So the obstacle's
 * `Error` is thrown in the test's own threads too.
 */
import type { Place } from '../../instrumentation/events/place.js';
import { methodSitesOf } from '../code/method-site.js';
import { Unsupported } from '../java-error.js';
import { threadsInLockCycles } from '../threads/deadlock.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { Vm } from '../vm.js';
import { abortThread } from './abort-thread.js';
import { RunningTests } from './running-tests.js';
import type { Obstacle, TestScope } from './test-scope.js';
import { UncheckedTests } from './unchecked-tests.js';

/** How long it may go on to end by itself, in virtual nanoseconds: of time, or of work if it spins. */
const PATIENCE = { now: 30e9, work: 0.2e9 };
/** A test that catches so many of these errors will never end, and the run does. */
const MAX_ABORTS = 20;

interface Watch {
  readonly now: number;
  readonly work: number;
  readonly aborts: number;
}

export function placeOf(thread: JavaThread): Place | undefined {
  return thread.wait === null ? thread.suspended.at(-1)?.place : thread.waitPlace;
}

/** Code of the JDK that is running may have its data half changed. A wait for a lock cannot be left. */
function canThrowIn(thread: JavaThread): boolean {
  const { wait, suspended } = thread;
  if (wait !== null) return wait.kind !== 'monitor' && wait.kind !== 'class-initialization';
  const top = suspended.at(-1);
  return top?.values !== undefined && top.place.applicationPlace === top.place;
}

function isInTest(thread: JavaThread, scope: TestScope): boolean {
  const place = placeOf(thread);
  if (place === undefined || !scope.owns(thread)) return false;
  return [...methodSitesOf(place)].some(({ method }) => scope.isWrittenIn(method));
}

export class StrandedTests {
  private readonly watches = new Map<TestScope, Watch>();
  private readonly unchecked: UncheckedTests;

  constructor(private readonly vm: Vm) {
    this.unchecked = vm.service(UncheckedTests);
  }

  /** Called between slices. */
  abortOverdue(): void {
    if (!this.unchecked.isActive) return;
    const { clock } = this.vm.threads;
    for (const scope of this.vm.service(RunningTests).innermost) {
      if (scope.obstacle === undefined) continue;
      const { now, work } = this.watches.get(scope) ?? this.watch(scope, 0);
      if (clock.now - now > PATIENCE.now || clock.work - work > PATIENCE.work)
        this.abort(scope, scope.obstacle, this.threadsIn(scope));
    }
  }

  /** No thread can go on. Returns false if no obstacle is to blame, and so it is a deadlock. */
  abortStuck(): boolean {
    if (!this.unchecked.isActive) return false;
    const hasCycle = threadsInLockCycles([...this.vm.threads.live], false).length > 0;
    if (hasCycle) return false;
    const aborted = this.vm.service(RunningTests).innermost.filter((scope) => {
      const suspect = scope.isSuspectElsewhere ? scope.suspect : undefined;
      const obstacle = scope.obstacle ?? suspect ?? this.unchecked.fatal;
      if (obstacle === undefined) return false;
      this.unchecked.mark(scope, obstacle);
      const inTest = this.threadsIn(scope);
      if (!this.abort(scope, obstacle, inTest.length > 0 ? inTest : [scope.thread]))
        this.giveUp(obstacle);
      return true;
    });
    return aborted.length > 0;
  }

  private threadsIn(scope: TestScope): JavaThread[] {
    return [...this.vm.threads.live].filter((thread) => isInTest(thread, scope));
  }

  private abort(scope: TestScope, obstacle: Obstacle, threads: readonly JavaThread[]): boolean {
    const ready = threads.filter(canThrowIn);
    if (ready.length === 0) return false;
    const { aborts } = this.watch(scope, (this.watches.get(scope)?.aborts ?? 0) + 1);
    if (aborts > MAX_ABORTS) this.giveUp(obstacle);
    for (const thread of ready) abortThread(thread, this.unchecked.errorFor(obstacle));
    return true;
  }

  private watch(scope: TestScope, aborts: number): Watch {
    const { now, work } = this.vm.threads.clock;
    const watch = { now, work, aborts };
    this.watches.set(scope, watch);
    return watch;
  }

  private giveUp({ reason, place }: Obstacle): never {
    this.vm.failedAt = place;
    throw new Unsupported(reason);
  }
}
