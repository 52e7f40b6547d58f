import fs from 'node:fs';
import path from 'node:path';
import type { Ending } from '../../reports/run-report.js';

export type StopSignal = 'SIGINT' | 'SIGTERM';

/** A longer delay overflows Node's timers, which then fire at once. It is almost 25 days. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

const ATTACH_REFUSED: Ending = {
  outcome: 'error',
  message: 'another process tried to attach to this JVM, which racecheck does not offer',
  details: ['Give the agent with -javaagent, or let the program attach it to itself.'],
};

/** A tool attaches to HotSpot by leaving this file, and sending SIGQUIT. */
function isAttachRequested(): boolean {
  return ['.', '/tmp'].some((folder) =>
    fs.existsSync(path.join(folder, `.attach_pid${process.pid}`)),
  );
}

function watchAttachRequests(stop: (ending: Ending) => void): void {
  process.on('SIGQUIT', () => {
    if (isAttachRequested()) return stop(ATTACH_REFUSED);
    process.removeAllListeners('SIGQUIT');
    process.kill(process.pid, 'SIGQUIT');
  });
}

/** Aborts at a signal, an attempt to attach, or the timeout. Read why with `stopReason`. */
export function watchStopRequests(
  timeoutSeconds: number | undefined,
  takesSignal?: (signal: StopSignal) => boolean,
): AbortSignal {
  const controller = new AbortController();
  const stop = (ending: Ending): void => controller.abort(ending);
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      if (!takesSignal?.(signal)) stop({ outcome: 'interrupted', signal });
    });
  }
  watchAttachRequests(stop);
  if (timeoutSeconds !== undefined) {
    const delay = Math.min(timeoutSeconds * 1000, LONGEST_TIMER_MS);
    setTimeout(() => stop({ outcome: 'timeout' }), delay).unref();
  }
  return controller.signal;
}

export function stopReason(stop: AbortSignal): Ending {
  return stop.reason as Ending;
}
