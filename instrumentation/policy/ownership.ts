/**
 * Which JDK object a node, table or helper is part of.
 *
 * An object is a part of the first holder in which JDK code stores it, provided that one call from
 * the application both allocated and stored it. So a `HashMap` owns its table and nodes, a `HashSet`
 * owns its map, and no iterator or wrapper owns the collection that it was given.
 */
import type { Holder } from '../events/holder.js';
import { Mode } from '../events/mode.js';
import type { Place } from '../events/place.js';

/** Called when JDK code, called from `caller`, stores `part` in `whole`. */
export function adopt(whole: Holder, part: Holder, caller: Place): void {
  if (part.owner !== null) return;
  const { origin } = part;
  if (origin.site === null || origin.applicationPlace !== caller.applicationPlace) return;
  const outermost = outermostOwner(whole);
  if (outermost !== part) part.owner = outermost;
}

export function outermostOwner(holder: Holder): Holder {
  let outermost = holder;
  while (outermost.owner !== null) outermost = outermost.owner;
  return outermost;
}

/**
 * The JDK's use of its own singletons and caches, and of their parts, is not checked. Nor is any use
 * of a tool's array, such as the one that a coverage agent's probes write.
 */
export function isTrusted(holder: Holder, place: Place): boolean {
  if (holder.origin.mode === Mode.tool && holder.isArray()) return true;
  if (place.mode === Mode.application) return false;
  return !holder.origin.mode.orders || !outermostOwner(holder).origin.mode.orders;
}

/** Not the VM's, as classes and static fields are, nor the JDK's own or a tool's. */
function isProgramsObject({ origin }: Holder): boolean {
  return origin.site !== null && origin.mode.orders && origin.mode !== Mode.tool;
}

/** Whether synchronization on `holder`, by code in `mode`, orders anything for the application. */
export function orders(mode: Mode, holder: Holder): boolean {
  if (mode === Mode.application) return true;
  if (mode === Mode.tool) return isProgramsObject(holder);
  return mode.orders && holder.origin.mode !== Mode.console;
}
