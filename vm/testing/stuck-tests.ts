/** A search of tests goes on past one that ends in a deadlock or a livelock, by failing it. */
import { JavaError } from '../java-error.js';
import type { JavaThread } from '../threads/java-thread.js';
import { monitorOf } from '../threads/monitor.js';
import type { Vm } from '../vm.js';
import { abortThread } from './abort-thread.js';
import { RunningTests } from './running-tests.js';
import type { TestScope } from './test-scope.js';

/** A test that catches so many of these errors will never end. */
const MAX_ABORTS = 20;

/** A thread that is coming back from `wait` must get the monitor again, whatever is thrown. */
function stopWaiting(thread: JavaThread): boolean {
  const { wait, suspended } = thread;
  if (wait === null) return true;
  if (wait.kind === 'class-initialization') return false;
  if (wait.kind !== 'monitor' && wait.kind !== 'notify') return true;
  const { owner, blocked } = monitorOf(wait.target);
  if (wait.kind === 'notify') return owner === null;
  if (suspended.at(-1)?.values === undefined) return false;
  blocked?.splice(blocked.indexOf(thread), 1);
  return true;
}

function abort(scope: TestScope): boolean {
  if (++scope.aborts > MAX_ABORTS || !stopWaiting(scope.thread)) return false;
  abortThread(scope.thread, new JavaError('java/lang/Error', 'racecheck: this test is deadlocked'));
  return true;
}

/** No thread can go on. `tell` gets the tests' threads first. Returns whether any now can. */
export function failStuckTests(vm: Vm, tell: (threads: JavaThread[]) => void): boolean {
  const scopes = vm.service(RunningTests).innermost.filter(({ isClass }) => !isClass);
  const isInvolved = (thread: JavaThread): boolean =>
    thread.daemon || scopes.some((scope) => scope.owns(thread));
  if (scopes.some(({ aborts }) => aborts === 0)) tell([...vm.threads.live].filter(isInvolved));
  return scopes.filter(abort).length > 0;
}
