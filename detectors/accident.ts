/** Says what ordered a race's accesses by accident, where one hand-over between the two threads did. */
import type { Race } from '../instrumentation/events/detector.js';
import type { QuietCall } from '../instrumentation/events/thread-record.js';

const CAUSES: Readonly<Record<QuietCall, string>> = {
  logging: 'the locks inside a logging call',
  pool: "a thread pool's own bookkeeping",
  random: 'a shared random generator',
};

export function explainAccident({ earlier, later }: Race): Race['explain'] {
  const withheld = later.thread.withheldFrom?.get(earlier.thread);
  if (withheld === undefined || withheld.epoch < earlier.epoch) return undefined;
  const { call, variable } = withheld;
  return (names) => {
    const cause = call === null ? names.syncVariable(variable) : CAUSES[call];
    return `This schedule ordered the accesses only by accident, through ${cause}. Nothing makes the second wait for the first.`;
  };
}
