/** Lets natives read the local variables of a thread's Java frames. */
import type { Frame } from '../interpreter/frame.js';
import { SuspendedFrame } from '../interpreter/interpreter.js';
import type { Env, Task } from '../task.js';
import type { JavaThread } from './java-thread.js';

/** Moves the running thread's frames to the heap. It goes on at once, so the schedule stays the same. */
export function* spill({ thread }: Env): Task<void> {
  thread.spilling = true;
  yield thread.suspend();
}

/** Innermost first. The running thread has none until it has spilled. Dead locals may be null. */
export function javaFramesOf(thread: JavaThread): Frame[] {
  return thread.suspended
    .flatMap((each) => (each instanceof SuspendedFrame ? [each.frame] : []))
    .reverse();
}
