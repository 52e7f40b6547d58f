/** The threads that take part when the program has come to a halt. */
import type { StuckThreadRecord } from '../../instrumentation/events/stuck-thread.js';
import { describeWait, waitsForever } from './deadlock.js';
import type { JavaThread } from './java-thread.js';
import { awaitedBy } from './waits-for.js';

const FUTURE = /^java\.util\.concurrent\.(?:FutureTask|CompletableFuture\$Signaller)$/;

/** Such a wait does not say which thread is to end it. */
function hasNoHolder({ kind, heldBy }: StuckThreadRecord): boolean {
  return heldBy === null && (kind === 'park' || kind === 'notify');
}

/**
 * Every non-daemon thread, and the daemons that they wait for. Where one waits for a future, a queue
 * or the like, also the daemons that are kept from serving it: by a lock that an involved or
 * likewise waiting thread holds, or by a future. An idle daemon is kept from nothing.
 */
export function describeHalt(threads: Iterable<JavaThread>): StuckThreadRecord[] {
  const stuck = [...threads].filter((thread) => !thread.daemon || waitsForever(thread));
  const involved = new Map<JavaThread, StuckThreadRecord>();
  const involve = (first: readonly JavaThread[]): void => {
    const added = new Set(first);
    for (const thread of added) {
      const wait = describeWait(thread);
      if (wait.heldBy !== null && waitsForever(wait.heldBy)) added.add(wait.heldBy);
      involved.set(thread, wait);
    }
  };
  const isKept = (daemon: JavaThread): boolean => {
    const { kind, target, heldBy } = describeWait(daemon);
    if (heldBy === null) return kind === 'park' && FUTURE.test(target?.typeName() ?? '');
    if (kind === 'join') return false;
    return involved.has(heldBy) || (waitsForever(heldBy) && awaitedBy(heldBy).length === 0);
  };
  involve(stuck.filter(({ daemon }) => !daemon));
  if (![...involved.values()].some(hasNoHolder)) return [...involved.values()];
  for (let before = 0; before !== involved.size;) {
    before = involved.size;
    involve(stuck.filter((thread) => !involved.has(thread) && isKept(thread)));
  }
  return [...involved.values()];
}
