/**
 * A schedule that is run in haste may start from a state that is not the checkpoint's, and that no
 * program could have come to. It may then throw or never end, even within the VM's own code.
 */
import { type Context, createContext, Script } from 'node:vm';

/** A schedule gets this long, and so many times as long as the last that was run exactly. */
const LIMIT = { millis: 250, timesExact: 4 };
/** No schedule is begun in a batch that has taken this long. */
const BATCH_MILLIS = 2000;
/** A schedule stops itself between two slices. It is stopped from outside this much later. */
const WATCHDOG_MILLIS = 2000;

/** Node can stop only a script, and whatever that has called. */
const CALL = new Script('work()');
let context: Context | undefined;

export class Haste {
  exactMillis = 0;

  /** Of the schedule that begins now. */
  get deadline(): number {
    return performance.now() + this.limit;
  }

  /** Calls `step` until it returns false or fails, or the batch's time is over. */
  runBatch(step: () => boolean): void {
    const endsAt = performance.now() + Math.max(BATCH_MILLIS, 2 * this.limit);
    const timeout = Math.ceil(endsAt - performance.now() + this.limit + WATCHDOG_MILLIS);
    (context ??= createContext({})).work = (): void => {
      while (step() && performance.now() < endsAt);
    };
    try {
      CALL.runInContext(context, { timeout });
    } catch {
      // If the state was not to blame, the exact run that follows meets the same fault.
    }
  }

  private get limit(): number {
    return LIMIT.millis + LIMIT.timesExact * this.exactMillis;
  }
}
