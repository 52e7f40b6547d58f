/**
 * Trusted JDK code is not checked on its own data. An array that the application passes to it, as
 * to `new BigInteger(bytes)` or `queue.toArray(buffer)`, is still the application's: it is lent.
 */
import type { Holder } from '../events/holder.js';
import { Mode } from '../events/mode.js';
import type { Place } from '../events/place.js';

/**
 * Where an access to an array that is made at `place` counts. For a lent array in trusted code that
 * is the application's call. Null if the access is not checked.
 */
export function checkedPlace(array: Holder, place: Place): Place | null {
  if (place.mode.checks) return place;
  return place.mode === Mode.trusted && array.header?.isLent ? place.applicationPlace : null;
}
