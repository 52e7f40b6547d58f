/**
 * Counts the threads of the application, since a run with only one has had no race to find. A thread
 * counts if the application has started it, from when it first runs the application's code.
 */
import { Mode } from '../../instrumentation/events/mode.js';
import type { Place } from '../../instrumentation/events/place.js';
import { isTestHarness } from '../../instrumentation/policy/test-harness.js';
import { methodSitesOf } from '../code/method-site.js';
import type { Vm } from '../vm.js';
import type { JavaThread } from './java-thread.js';

/** Hooks run once the program is over, whoever has called `exit`. */
const HOOK_STARTER = 'java/lang/ApplicationShutdownHooks';

/** The innermost code outside the JDK decides. A pool's worker that starts another passes its kind on. */
function isApplicationsStart(parent: JavaThread, place: Place): boolean {
  if (!place.mode.orders || place.mode === Mode.tool) return false;
  for (const { method } of methodSitesOf(place)) {
    const { name, jdk } = method.owner;
    if (name === HOOK_STARTER) return false;
    if (!jdk) return !isTestHarness(name);
  }
  return parent.isApplications;
}

export class ApplicationThreads {
  /** The one that runs `main`, or the tests, is the first. */
  private count = 1;

  constructor(private readonly vm: Vm) {}

  /** `place` is that of the call of `start`. */
  started(thread: JavaThread, parent: JavaThread, place: Place): void {
    thread.isApplications = thread.awaitsCount = isApplicationsStart(parent, place);
  }

  /** A thread that `awaitsCount` has entered a method of the application. */
  entered(thread: JavaThread): void {
    thread.awaitsCount = false;
    thread.setDepthLimit(thread.depthLimit);
    this.vm.host.threadsRan?.(++this.count);
  }

  /** A framework runs one test on several threads at once, as the test has asked it to. */
  joinedTest(thread: JavaThread): void {
    if (thread.isApplications) return;
    thread.isApplications = true;
    this.entered(thread);
  }
}
