import type { Ending } from '../reports/run-report.js';

/** A longer delay overflows Node's timers, which then fire at once. It is almost 25 days. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Aborts at the first of SIGINT, SIGTERM and the timeout. Read why with `stopReason`. */
export function watchStopRequests(timeoutSeconds: number | undefined): AbortSignal {
  const controller = new AbortController();
  const stop = (ending: Ending): void => controller.abort(ending);
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => stop({ outcome: 'interrupted', signal }));
  }
  if (timeoutSeconds !== undefined) {
    const delay = Math.min(timeoutSeconds * 1000, LONGEST_TIMER_MS);
    setTimeout(() => stop({ outcome: 'timeout' }), delay).unref();
  }
  return controller.signal;
}

export function stopReason(stop: AbortSignal): Ending {
  return stop.reason as Ending;
}
