/**
 * To a lockset detector, synchronization is either a lock, which excludes and orders nothing, or a
 * message, which orders. The application's own monitors and `java.util.concurrent` locks are locks.
 * All else is a message: volatiles, atomics, the locks inside the JDK's queues and futures, a
 * `Condition`'s signal, and a monitor once it has been waited on or notified.
 */
import type { Holder, SyncVariable } from '../events/holder.js';
import { Mode } from '../events/mode.js';

export const LOCKS_PACKAGE = 'java.util.concurrent.locks.';
/** How the names of `Collections.synchronizedList`'s class and its kin start. */
export const SYNCHRONIZED_WRAPPER = 'java.util.Collections$Synchronized';

/** A lock's synchronizer and queue nodes are allocated by the lock's own code, called by the application. */
function isPartOfApplicationLock(holder: Holder): boolean {
  const type = holder.typeName();
  if (!type.startsWith(LOCKS_PACKAGE) || type.includes('Condition')) return false;
  for (const site of holder.origin.sites()) {
    const frame = site.frame();
    if (!frame.class.startsWith(LOCKS_PACKAGE)) return !frame.jdk;
  }
  return false;
}

/** The VM allocates class objects and string literals, and gives the application's objects no origin. */
function isApplicationMonitor({ origin }: Holder): boolean {
  return origin.mode === Mode.application || !origin.mode.orders || origin.site === null;
}

function classify({ kind, holder }: SyncVariable): boolean {
  if (holder === null) return false;
  return kind === 'monitor'
    ? isApplicationMonitor(holder)
    : kind === 'volatile' && isPartOfApplicationLock(holder);
}

export function isLock(variable: SyncVariable): boolean {
  return (variable.isLock ??= classify(variable));
}
