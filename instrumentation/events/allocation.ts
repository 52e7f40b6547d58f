/** Which allocation an array or a JDK object comes from, in the eyes of the program's author. */
import type { Inspector } from './inspector.js';
import type { Place, Site } from './place.js';

/** The application's place that has led here. Null if the JDK's code lies between, unless it `crossesJdk`. */
function callerOf(place: Place, crossesJdk: boolean): Place | null {
  const caller = place.parent?.applicationPlace ?? null;
  return crossesJdk || caller === place.parent ? caller : null;
}

/**
 * The application's instruction that made the object, and then each call that received it from a
 * helper such as `Maps.newHashMap()`. The path ends where the object is put to use, since the callers
 * beyond that differ from run to run. It is empty if the inspector does not know.
 */
export function allocationPath(origin: Place, inspector: Pick<Inspector, 'allocationAt'>): Site[] {
  const path: Site[] = [];
  for (let place = origin.applicationPlace; place !== null;) {
    const site = place.site as Site;
    const allocation = inspector.allocationAt(site);
    if (allocation === undefined) break;
    if (!path.includes(site)) path.push(site);
    if (!allocation.isReturned) break;
    // `ArrayList::new` has no line of its own, so it belongs to the call that has used it.
    const isOnlyReference = path.every(({ hidden }) => hidden);
    place = callerOf(place, isOnlyReference);
  }
  return path;
}
