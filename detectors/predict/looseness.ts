/** Which reads of a live program may get another value in a reordering. */
import { entryOf } from '../../instrumentation/entry-of.js';
import type { FieldInfo } from '../../instrumentation/events/holder.js';
import type { Place } from '../../instrumentation/events/place.js';
import { type Looseness, SyncTarget } from './step.js';

const ATOMICS_PACKAGE = 'java.util.concurrent.atomic.';

/** `decides` tells whether a branch, an address or a call depends on the value read at a place. */
export function unlessDeciding(decides: (place: Place) => boolean): Looseness {
  return ({ action, access }) => action === 'read' && access !== null && !decides(access.place);
}

/**
 * A branch often comes to the same thing either way, as when a list grows or a counter is retried.
 * So a guess frees the atomic variables, and the JDK's plain reads for the application.
 */
export function inGuess(isLoose: Looseness): Looseness {
  const atomics = new Map<FieldInfo, boolean>();
  return (step) => {
    const { access, target } = step;
    if (access !== null) return access.place.applicationPlace !== access.place || isLoose(step);
    if (!(target instanceof SyncTarget)) return false;
    const { kind, holder, index } = target.variable;
    const field = kind === 'volatile' ? holder?.fieldAt(index) : null;
    if (!field) return false;
    return entryOf(atomics, field, () => field.qualifiedName.startsWith(ATOMICS_PACKAGE));
  };
}
