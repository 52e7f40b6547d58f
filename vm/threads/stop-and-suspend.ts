/**
 * `Thread.stop`, `suspend` and `resume`, which the JDK refuses from version 20 on. The target is not
 * running when it is asked, so each leaves a request that the target meets when it next runs.
 */
import type { HeapObject } from '../heap/heap-object.js';
import { SuspendedFrame } from '../interpreter/interpreter.js';
import { Thrown } from '../java-error.js';
import { interrupt } from './interrupts.js';
import { type Continuation, type JavaThread, Unwinding } from './java-thread.js';

/** Threads that were stopped before their start. They end without running. */
export class StillbornThreads {
  readonly objects = new Set<HeapObject>();
}

/** As on HotSpot, an interrupt ends the target's sleep, wait or park, and nothing ends other waits. */
export function requestStop(thread: JavaThread, target: JavaThread, exception: HeapObject): void {
  if (target.isExiting) return;
  target.pendingStop = thread.vm.references.pin(exception);
  (target.object as HeapObject).$interrupted = 1;
  interrupt(thread, target);
}

function takeStop(thread: JavaThread): HeapObject {
  const exception = thread.pendingStop as HeapObject;
  thread.pendingStop = null;
  thread.vm.sync.acquire(thread, thread.interrupts);
  return exception;
}

/**
 * Throws the pending exception in the frame that is about to resume, in place of any other. The VM's
 * own tasks and the JDK's housekeeping end first, so that no class is left half loaded.
 */
export function deliverStop(thread: JavaThread, frame: Continuation): void {
  if (!(frame instanceof SuspendedFrame) || !frame.place.mode.orders) return;
  thread.vm.monitors.declineOffer(thread);
  thread.throw(takeStop(thread));
}

/** For a thread that is about to begin its `run`. */
export function throwIfStopped(thread: JavaThread): void {
  if (thread.pendingStop !== null) throw new Thrown(takeStop(thread));
}

/** A suspended thread has been given a slice, which it spends on beginning to wait. */
export function awaitResume(thread: JavaThread): void {
  const { monitors, threads } = thread.vm;
  const { place } = thread.suspended.at(-1) as Continuation;
  monitors.declineOffer(thread);
  threads.block(thread, place, { kind: 'resume' });
  // It has no frames on the JavaScript stack to unwind.
  thread.unwinding = Unwinding.None;
}

export function resume(target: JavaThread): void {
  target.awaitsResume = false;
  if (target.wait?.kind === 'resume') target.vm.threads.wake(target);
}
