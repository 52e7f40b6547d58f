/**
 * The first and cheapest filter. Steps on what only one thread uses, or nobody changes, constrain no
 * reordering. And where each variable that is left has one lock, there is no race to look for.
 */
import type { HeldLock } from '../../instrumentation/events/held-locks.js';
import type { Holder } from '../../instrumentation/events/holder.js';
import type { Access } from '../../instrumentation/events/place.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { protectingLocks } from '../locksets.js';
import type { Action, Step, Target } from './step.js';

/** Spelt out, since `protectingLocks` allocates. */
function protects(lock: Holder, locks: HeldLock | null, isWrite: boolean): boolean {
  for (let held = locks; held !== null; held = held.outer) {
    const { mode } = held;
    if (held.lock === lock && typeof mode === 'string' && (mode !== 'shared' || !isWrite))
      return true;
  }
  return false;
}

/** `half` counts the halves of windows, from 2. A window is a half and the one before. */
export function noteUse(target: Target, thread: ThreadRecord, action: Action, half: number): void {
  if (target.lastUser !== thread) target.sharedIn = target.usedIn;
  target.lastUser = thread;
  target.usedIn = half;
  if (action !== 'read' && action !== 'load') target.changedIn = half;
  if (action !== 'post') target.loadedIn = half;
}

function noteLocks(target: Target, access: Access, isWrite: boolean, half: number): void {
  const isFirst = target.guardedIn !== half;
  const isHeld = (lock: Holder): boolean => protects(lock, access.locks, isWrite);
  if (!isFirst && target.guards.every(isHeld)) return;
  target.guardedIn = half;
  target.guards = isFirst ? protectingLocks(access, isWrite) : target.guards.filter(isHeld);
}

export function mayRace({ target, access }: Step): boolean {
  return access !== null && target.guards.length === 0;
}

/** Those of each half of a window that matter. Undefined if none of them can race. */
export function relevantSteps(
  halves: readonly (readonly Step[])[],
  half: number,
): Step[][] | undefined {
  const matters = ({ target: { sharedIn, changedIn, loadedIn } }: Step): boolean =>
    Math.min(sharedIn, changedIn, loadedIn) >= half - 1;
  const relevant = halves.map((steps) => steps.filter(matters));
  for (const steps of relevant) {
    for (const { target, access, action } of steps)
      if (access !== null) noteLocks(target, access, action === 'write', half);
  }
  return relevant.some((steps) => steps.some(mayRace)) ? relevant : undefined;
}
