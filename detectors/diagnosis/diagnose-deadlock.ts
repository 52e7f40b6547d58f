import type { Diagnosis, StuckThread } from '../findings.js';

/** The threads of the first cycle in the waits-for graph, each waiting for the next. */
function cycleOf(threads: readonly StuckThread[]): StuckThread[] {
  const byName = new Map<string | null, StuckThread>(threads.map((each) => [each.thread, each]));
  for (const start of threads) {
    const path: StuckThread[] = [];
    let next: StuckThread | undefined = start;
    for (; next !== undefined && !path.includes(next); next = byName.get(next.waitsFor.heldBy)) {
      path.push(next);
    }
    if (next !== undefined) return path.slice(path.indexOf(next));
  }
  return [];
}

export function diagnoseDeadlock(threads: readonly StuckThread[]): Diagnosis | undefined {
  const waits = cycleOf(threads).map(({ waitsFor }) => waitsFor);
  if (waits.length < 2) return undefined;
  const targets = waits.map(({ target }) => target).join(' and ');
  if (waits.every(({ kind }) => kind === 'monitor' || kind === 'park')) {
    return {
      pattern: 'lock-cycle',
      cause: `${targets} are taken in conflicting orders: each thread holds the lock that the next one needs.`,
      fix: 'Take the locks in one fixed order everywhere, or release one before taking the next.',
    };
  }
  if (!waits.every(({ kind }) => kind === 'class-initialization')) return undefined;
  return {
    pattern: 'initialization-cycle',
    cause: `The static initializers of ${targets} need each other, and different threads started them.`,
    fix: 'Move what they share into a class of its own, or initialize them before the threads start.',
  };
}
