/** A thread's state at one moment, as a thread dump shows it. */
import { heldLocks } from '../../instrumentation/events/held-locks.js';
import type { Place } from '../../instrumentation/events/place.js';
import { Op } from '../code/forms.js';
import { methodSitesOf } from '../code/method-site.js';
import { HeapObject } from '../heap/heap-object.js';
import type { Reference } from '../heap/values.js';
import type { Frame } from '../interpreter/frame.js';
import type { Env } from '../task.js';
import { describeWait } from './deadlock.js';
import { javaFramesOf } from './java-frames.js';
import type { JavaThread } from './java-thread.js';

export interface LockedMonitor {
  readonly object: HeapObject;
  /** The position, in the thread's stack trace, of the frame that entered it. */
  readonly depth: number;
}

export interface ThreadState {
  readonly thread: JavaThread;
  readonly status: number;
  readonly place: Place;
  /** What it is blocked on, waits on or is parked for, and who holds that. */
  readonly awaited: Reference;
  readonly awaitedOwner: Reference;
  readonly monitors: readonly LockedMonitor[];
  /** The locks of `java.util.concurrent` that it owns exclusively. */
  readonly synchronizers: readonly HeapObject[];
}

/** Compilers guard a `synchronized` block with a handler that loads the lock and leaves its monitor. */
function lockOfHandler({ code, slots }: Frame, pc: number): Reference {
  const first = code.at(pc);
  const load = first.form.op === Op.Store ? first.next : first;
  if (load.form.op !== Op.Load || load.next.form.op !== Op.MonitorExit) return null;
  return slots[load.operand] as Reference;
}

/** Innermost first. */
function locksOf(frame: Frame): Reference[] {
  const { code, instruction, slots } = frame;
  if (instruction === code.enter) return [];
  const locks = code.handlersAt(instruction.pc).map(({ handler }) => lockOfHandler(frame, handler));
  return code.isSynchronized ? [...locks, slots[code.selfSlot] as Reference] : locks;
}

function lockedMonitors(thread: JavaThread, top: Place): LockedMonitor[] {
  const visibleDepth = (place: Place): number =>
    [...methodSitesOf(place)].filter(({ hidden }) => !hidden).length;
  return javaFramesOf(thread).flatMap((frame) =>
    locksOf(frame)
      .filter((object): object is HeapObject => object?.header?.monitor?.owner === thread)
      .map((object) => ({ object, depth: visibleDepth(top) - visibleDepth(frame.place) })),
  );
}

/** A pool's worker and the JDK's own locks are not in `thread.locks`, but its frames refer to them. */
function ownedSynchronizers(thread: JavaThread): HeapObject[] {
  const candidates = new Set<unknown>([
    ...heldLocks(thread.locks).map(({ lock }) => lock),
    ...thread.suspended.flatMap((frame) => frame.values?.(true) ?? []),
  ]);
  return [...candidates].filter(
    (each): each is HeapObject =>
      each instanceof HeapObject && each.$exclusiveOwnerThread === thread.object,
  );
}

/** For its own locks, the running thread must have spilled its frames. */
export function stateOf(env: Env, thread: JavaThread, withLocks: boolean): ThreadState {
  const wait = thread.wait === null ? undefined : describeWait(thread);
  const place =
    thread === env.thread ? env.place : (thread.suspended.at(-1)?.place ?? env.vm.places.root);
  return {
    thread,
    status: thread.status,
    place,
    awaited: (wait?.target ?? null) as Reference,
    awaitedOwner: wait?.kind === 'join' ? null : (wait?.heldBy?.object ?? null),
    monitors: withLocks ? lockedMonitors(thread, place) : [],
    synchronizers: withLocks ? ownedSynchronizers(thread) : [],
  };
}
