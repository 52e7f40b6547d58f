/** A stack overflows at a fixed number of calls, or sooner if its frames are large. */

import { methodSitesOf } from '../code/method-site.js';
import { JavaError, Thrown } from '../java-error.js';
import { type Env, exceptionOf, runTask, type Task } from '../task.js';
import type { Frame } from './frame.js';

/** Room to construct the `StackOverflowError` itself. */
const OVERFLOW_RESERVE = 200;
/** For each call that a thread may make: eight times what HotSpot has room for. */
const SLOTS_PER_CALL = 48;

/** Large frames are too rare for a running total to pay. */
export function hasRoomForLargeFrame({ thread, caller, code }: Frame): boolean {
  let slots = code.slotCount;
  for (const { method } of methodSitesOf(caller)) {
    if (method.code?.hasLargeFrame) slots += method.code.slotCount;
  }
  return slots <= thread.maxDepth * SLOTS_PER_CALL;
}

function* overflow(env: Env): Task<never> {
  const { thread } = env;
  thread.maxDepth += OVERFLOW_RESERVE;
  try {
    throw new Thrown(yield* exceptionOf(env, new JavaError('java/lang/StackOverflowError')));
  } finally {
    thread.maxDepth -= OVERFLOW_RESERVE;
    thread.setDepthLimit(Math.min(thread.depthLimit, thread.maxDepth));
  }
}

export function throwStackOverflow({ env }: Frame): null {
  runTask(env, overflow(env));
  return null;
}
