/** One set of sections for several runs: the schedules of a search, or the JVMs of a build. */
import type { LockGroup, LockUsage, Prediction, Sections, Sharing } from '../detectors/findings.js';

const SHARING: readonly Sharing[] = ['thread-local', 'handed-over', 'shared'];

function mergeGroups(a: LockGroup, b: LockGroup): LockGroup {
  const { orderedNothing, ...rest } = a;
  const sharing = SHARING[Math.max(SHARING.indexOf(a.sharing), SHARING.indexOf(b.sharing))];
  const reason = sharing === 'thread-local' ? 'one-thread' : 'start-and-join';
  return {
    ...rest,
    objects: a.objects + b.objects,
    acquisitions: a.acquisitions + b.acquisitions,
    contended: a.contended + b.contended,
    byDominantThread: a.byDominantThread + b.byDominantThread,
    sharing,
    ...(orderedNothing && b.orderedNothing && { orderedNothing: reason }),
  };
}

/** Advice stands only if no run speaks against it. */
function mergeLockUsage(a: LockUsage, b: LockUsage): LockUsage {
  const groups = new Map<string, LockGroup>();
  for (const group of [...a.locks, ...b.locks]) {
    const key = JSON.stringify([group.type, group.allocatedAt, group.hazard]);
    const known = groups.get(key);
    groups.set(key, known === undefined ? group : mergeGroups(known, group));
  }
  const unguarded = new Set([...a.unguardedFields, ...b.unguardedFields]);
  const guarded = new Map(a.guardedFields.map((each) => [each.field, each]));
  for (const each of b.guardedFields) {
    if ((guarded.get(each.field) ?? each).lock !== each.lock) unguarded.add(each.field);
    guarded.set(each.field, each);
  }
  return {
    runs: a.runs + b.runs,
    locks: [...groups.values()].sort((x, y) => y.acquisitions - x.acquisitions),
    guardedFields: [...guarded.values()].filter(({ field }) => !unguarded.has(field)),
    unguardedFields: [...unguarded],
  };
}

function mergePredictions(a: Prediction, b: Prediction): Prediction {
  const sum = { ...a };
  for (const key of Object.keys(a) as (keyof Prediction)[]) sum[key] += b[key];
  return sum;
}

/** The `sections` key of a `Course`, or nothing where no run has any. */
export function mergeSections(all: readonly (Sections | undefined)[]): { sections?: Sections } {
  const usages = all.flatMap((each) => each?.lockUsage ?? []);
  const predictions = all.flatMap((each) => each?.prediction ?? []);
  const sections = {
    ...(usages.length > 0 && { lockUsage: usages.reduce(mergeLockUsage) }),
    ...(predictions.length > 0 && { prediction: predictions.reduce(mergePredictions) }),
  };
  return usages.length + predictions.length > 0 ? { sections } : {};
}
