/** Throws an error in a suspended thread, to end a test that would not end by itself. */
import type { JavaError } from '../java-error.js';
import { Env, raise } from '../task.js';
import { type Continuation, type JavaThread, Unwinding } from '../threads/java-thread.js';

/** The error comes once the native method that the thread waits in has returned. */
function throwIn(thread: JavaThread, error: JavaError): void {
  const { threads } = thread.vm;
  const at = thread.suspended.findLastIndex((frame) => frame.values !== undefined);
  const { place } = thread.suspended[at];
  const resume: Continuation['resume'] = () => {
    if (thread.unwinding === Unwinding.Throwing) thread.takeException();
    thread.vm.monitors.declineOffer(thread);
    return raise(new Env(thread, place), error);
  };
  thread.suspended.splice(at + 1, 0, { place, resume });
  if (thread.wait?.kind === 'input') threads.io.interrupt(thread.id);
  else if (thread.wait !== null) threads.wake(thread);
}

/** The wait that is cut short would have ordered the thread after those that it waited for. */
function orderAfterOthers(thread: JavaThread): void {
  const { sync, threads } = thread.vm;
  for (const other of threads.all) {
    if (other.ended) sync.join(thread, other);
    else if (other !== thread) sync.release(other, thread.interrupts);
  }
  sync.acquire(thread, thread.interrupts);
}

export function abortThread(thread: JavaThread, error: JavaError): void {
  orderAfterOthers(thread);
  throwIn(thread, error);
}
