/** An interrupt happens before any point at which a thread finds that it was made (JLS 17.4.4). */
import type { HeapObject } from '../heap/heap-object.js';
import { JavaError } from '../java-error.js';
import type { JavaThread } from './java-thread.js';

const INTERRUPTIBLE = new Set(['notify', 'park', 'sleep']);

/** The JDK has set the target's flag already. */
export function interrupt(thread: JavaThread, target: JavaThread): void {
  thread.vm.sync.release(thread, target.interrupts);
  if (target.wait !== null && INTERRUPTIBLE.has(target.wait.kind)) thread.vm.threads.wake(target);
}

export function isInterrupted(thread: JavaThread): boolean {
  return thread.vm.jdk.threads.isInterrupted(thread.object as HeapObject);
}

export function throwIfInterrupted(thread: JavaThread, message: string | null = null): void {
  if (!isInterrupted(thread)) return;
  thread.vm.jdk.threads.clearInterrupt(thread.object as HeapObject);
  thread.vm.sync.acquire(thread, thread.interrupts);
  throw new JavaError('java/lang/InterruptedException', message);
}
