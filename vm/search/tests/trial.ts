/**
 * One schedule of one test. It ends before the framework tells its listeners how the test went, so a
 * build tool hears of the test only once, from the suite's own run.
 */
import type { HeapObject } from '../../heap/heap-object.js';
import { exceptionRecords } from '../../reflection/exception-records.js';
import type { FrameworkEvent } from '../../testing/framework-events.js';
import type { TestScope } from '../../testing/test-scope.js';
import { UncheckedTests } from '../../testing/unchecked-tests.js';
import type { JavaThread } from '../../threads/java-thread.js';
import { Unrepeatable } from '../unrepeatable.js';

export class Trial {
  /** Whether the test has ended. Threads that it did not wait for may still be running. */
  isOver = false;

  constructor(
    readonly scope: TestScope,
    private readonly passesOnReturn: boolean,
  ) {}

  /** The thread has left a test's method. */
  leftMethod(thread: JavaThread): void {
    const isOwn = thread === this.scope.thread && thread.exception === null;
    if (isOwn && this.passesOnReturn) this.end(thread);
  }

  /** Returns true if the event ends the test. The thread has then begun to suspend, for good. */
  endsAt(thread: JavaThread, event: FrameworkEvent): boolean {
    const { key, name } = this.scope;
    if (event.kind === 'begin') return false;
    if (event.key !== key && !(event.kind === 'end' && event.name === name)) return false;
    if (event.exception) this.fail(thread, event.exception, event.stableName);
    this.end(thread);
    return true;
  }

  fail(thread: JavaThread, exception: HeapObject, test = this.scope.name): void {
    const { vm } = thread;
    vm.service(UncheckedTests).noteFailure(this.scope, exception);
    if (this.scope.obstacle === undefined)
      vm.host.failed?.({ thread, test, exceptions: exceptionRecords(exception) });
  }

  end(thread: JavaThread): void {
    this.isOver = true;
    thread.vm.threads.setAside(thread);
    thread.suspend();
  }

  /** The JDK's threads and the build tool's can be done without, and the application's cannot. */
  wouldWake(thread: JavaThread): void {
    if (thread.isApplications && !this.isOver) throw needs(thread);
  }
}

export function needs(thread: JavaThread): Unrepeatable {
  return new Unrepeatable(`it needs thread "${thread.name()}", which was already in a system call`);
}
