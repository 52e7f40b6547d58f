import type { Place } from '../../instrumentation/events/place.js';
import type { Value } from '../heap/values.js';
import { type JavaThread, Unwinding } from './java-thread.js';

/**
 * Follows a call that has just given `result` or begun to unwind. Runs `finish` once the call has
 * returned or thrown, which is later if its thread has been suspended.
 */
export function afterCall(
  thread: JavaThread,
  place: Place,
  result: Value,
  finish: (result: Value) => void,
): Value {
  if (thread.unwinding !== Unwinding.Suspending) finish(result);
  else
    thread.unwound.push({ place, resume: (_, later) => afterCall(thread, place, later, finish) });
  return result;
}
