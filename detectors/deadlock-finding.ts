import type { StuckThreadRecord } from '../instrumentation/events/stuck-thread.js';
import { type Describer, findingId } from './describer.js';
import { diagnoseDeadlock } from './diagnosis/diagnose-deadlock.js';
import type { Deadlock, StuckThread, Wait } from './findings.js';

function describeWait({ kind, target, heldBy }: StuckThreadRecord, describer: Describer): Wait {
  const holder = heldBy === null ? null : describer.thread(heldBy);
  if (kind === 'join') return { kind, target: holder, heldBy: holder };
  return { kind, target: target === null ? null : describer.object(target), heldBy: holder };
}

/** Threads that only join the others are left out: which join they have reached varies by seed. */
export function deadlockId(stuck: readonly StuckThreadRecord[], describer: Describer): string {
  const causes = stuck.filter(({ kind }) => kind !== 'join');
  const places = (causes.length > 0 ? causes : stuck).map(({ kind, place }) => {
    return `${kind} ${describer.stablePlace(place)}`;
  });
  return findingId('deadlock', ...[...new Set(places)].sort());
}

export function deadlockFinding(
  stuck: readonly StuckThreadRecord[],
  describer: Describer,
): Deadlock {
  const threads = stuck.map((record): StuckThread => ({
    ...describer.origin(record.thread),
    daemon: record.thread.daemon,
    holds: describer.locks(record.locks ?? record.thread.locks),
    waitsFor: describeWait(record, describer),
    stack: describer.stack(record.place),
    ...describer.bytecode(record.place),
  }));
  const id = deadlockId(stuck, describer);
  const diagnosis = diagnoseDeadlock(threads);
  const tests = [...new Set(describer.tests(stuck))];
  return {
    id,
    kind: 'deadlock',
    threads,
    ...(tests.length > 0 && { tests }),
    ...(diagnosis && { diagnosis }),
  };
}
