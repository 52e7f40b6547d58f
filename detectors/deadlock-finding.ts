import { Access } from '../instrumentation/events/place.js';
import type { StuckThreadRecord } from '../instrumentation/events/stuck-thread.js';
import { type Describer, findingId } from './describer.js';
import { diagnoseDeadlock } from './diagnosis/diagnose-deadlock.js';
import type { Deadlock, StuckThread, Wait } from './findings.js';
import { lockName, takenLocks } from './taken-locks.js';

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

function describeStuck(record: StuckThreadRecord, describer: Describer): StuckThread {
  const { thread, place, kind, heldBy } = record;
  const locks = record.locks ?? thread.locks;
  const [origin, holds] = [describer.origin(thread), describer.locks(locks)];
  const waitsFor = describeWait(record, describer);
  const isForLock = heldBy !== null && (kind === 'monitor' || kind === 'park');
  const awaited = isForLock ? describer.inspector?.lockTakenAt(place) : undefined;
  return {
    ...origin,
    daemon: thread.daemon,
    holds,
    ...takenLocks(new Access(place, locks), describer),
    waitsFor,
    ...(awaited && waitsFor.target && { awaitedLock: lockName(waitsFor.target, awaited) }),
    stack: describer.stack(place),
    ...describer.bytecode(place),
  };
}

function signalsOf({ place }: StuckThreadRecord, { inspector }: Describer): string[] {
  const sites = [...place.sites()].filter((site) => !site.frame().jdk);
  return sites.flatMap((site) => inspector?.signalsAround(site) ?? []);
}

/** The id and the tests come from `identifying`. */
export function deadlockFinding(
  stuck: readonly StuckThreadRecord[],
  describer: Describer,
  identifying = stuck,
): Deadlock {
  const threads = stuck.map((record) => describeStuck(record, describer));
  const id = deadlockId(identifying, describer);
  const diagnosis = diagnoseDeadlock(threads, (thread) =>
    signalsOf(stuck[threads.indexOf(thread)], describer),
  );
  const tests = [...new Set(describer.tests(identifying))];
  return {
    id,
    kind: 'deadlock',
    threads,
    ...(tests.length > 0 && { tests }),
    ...(diagnosis && { diagnosis }),
  };
}
