import type { Task } from '../task.js';
import { codeOf } from './errno.js';

/** What the natives of `sun.nio.ch` return in place of a count, as its `IOStatus` numbers them. */
export enum IoStatus {
  EndOfFile = -1,
  /** The call would have to wait. */
  Unavailable = -2,
  Interrupted = -3,
  /** The system has no such call, so the JDK takes its slower way. */
  Unsupported = -4,
  UnsupportedCase = -6,
}

/** What they return once they have connected or accepted. */
export const DONE = 1;

/** The count that a call returns, or the status that tells the JDK to try again. */
export function* countOrStatus(call: Task<number>): Task<number> {
  try {
    return yield* call;
  } catch (error) {
    if (codeOf(error) === 'EAGAIN') return IoStatus.Unavailable;
    if (codeOf(error) === 'EINTR') return IoStatus.Interrupted;
    throw error;
  }
}
