/** Who waits for whom, when no non-daemon thread can run. */
import type { Place } from '../../instrumentation/events/place.js';
import type { StuckThreadRecord } from '../../instrumentation/events/stuck-thread.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Reference } from '../heap/values.js';
import { JavaThread, type Wait } from './java-thread.js';
import { monitorOf } from './monitor.js';

interface Stuck extends StuckThreadRecord {
  readonly heldBy: JavaThread | null;
}

export function threadOf(object: Reference | undefined): JavaThread | null {
  const payload = object?.header?.payload;
  return payload instanceof JavaThread ? payload : null;
}

/** Newer JDKs have a frame more between `join` and the native `wait`. */
function isInJoin({ parent }: Place): boolean {
  return [parent, parent?.parent].some((place) => place?.site?.frame().method === 'join');
}

/** The thread that it joins, if its wait on the monitor of `target` is a join. */
export function joinedBy({ waitPlace }: JavaThread, target: HeapObject): JavaThread | null {
  const joined = threadOf(target);
  return joined !== null && isInJoin(waitPlace) ? joined : null;
}

export function describeWait(thread: JavaThread): Stuck {
  const wait = thread.wait as Wait;
  const at = { thread, place: thread.waitPlace };
  switch (wait.kind) {
    case 'monitor':
      return { ...at, ...wait, heldBy: monitorOf(wait.target).owner };
    case 'class-initialization':
      return { ...at, ...wait, heldBy: wait.initializer };
    case 'notify': {
      const joined = joinedBy(thread, wait.target);
      return {
        ...at,
        kind: joined === null ? 'notify' : 'join',
        target: wait.target,
        heldBy: joined,
      };
    }
    case 'input':
      return { ...at, kind: 'io', target: null, heldBy: null };
    case 'resume':
      return { ...at, kind: 'park', target: null, heldBy: null };
    case 'park':
    case 'sleep': {
      const target = (thread.object as HeapObject).$parkBlocker as Reference;
      return {
        ...at,
        kind: 'park',
        target,
        heldBy: threadOf(target?.$exclusiveOwnerThread as Reference),
      };
    }
  }
}

export function waitsForever(thread: JavaThread): boolean {
  return thread.wait !== null && thread.wait.kind !== 'input' && thread.deadline === Infinity;
}

/** A daemon could still interrupt a thread in `lockInterruptibly`. One that joins itself only means to wait. */
function canBeInterrupted({ thread, kind, place, heldBy }: Stuck): boolean {
  if (kind === 'join') return heldBy === thread;
  return (
    kind === 'park' &&
    [...place.sites()].some((site) => site.frame().method === 'lockInterruptibly')
  );
}

/** Whether its chain of holders ends in a cycle or in a thread that has ended. No daemon can mend that. */
function isHopeless(thread: JavaThread, hopeless: Set<JavaThread>): boolean {
  const chain = new Set<JavaThread>();
  let link: JavaThread | null = thread;
  while (!link.ended && !chain.has(link) && !hopeless.has(link)) {
    if (!waitsForever(link)) return false;
    chain.add(link);
    const stuck: Stuck = describeWait(link);
    link = stuck.heldBy;
    if (link === null || canBeInterrupted(stuck)) return false;
  }
  for (const each of chain) hopeless.add(each);
  return true;
}

export function allNonDaemonsAreHopeless(threads: Iterable<JavaThread>): boolean {
  const hopeless = new Set<JavaThread>();
  for (const thread of threads) {
    if (!thread.daemon && !isHopeless(thread, hopeless)) return false;
  }
  return true;
}

/** The threads that wait in a cycle for each other's monitors, or for any of their locks. */
export function threadsInLockCycles(
  threads: readonly JavaThread[],
  monitorsOnly: boolean,
): JavaThread[] {
  const ownerAwaitedBy = (thread: JavaThread): JavaThread | null => {
    const wait = thread.wait === null ? undefined : describeWait(thread);
    return wait?.kind === 'monitor' || (wait?.kind === 'park' && !monitorsOnly)
      ? wait.heldBy
      : null;
  };
  return threads.filter((thread) => {
    const chain = new Set<JavaThread>();
    for (
      let link = ownerAwaitedBy(thread);
      link !== null && !chain.has(link);
      link = ownerAwaitedBy(link)
    )
      chain.add(link);
    return chain.has(thread);
  });
}
