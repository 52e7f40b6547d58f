/** Describes an exception from its fields, without running any of the program. */
import type { ExceptionRecord } from '../../instrumentation/events/failure.js';
import type { Place, Site } from '../../instrumentation/events/place.js';
import { type HeapObject, payloadOf } from '../heap/heap-object.js';
import { textOf } from '../heap/strings.js';
import type { Reference } from '../heap/values.js';

/** The backtrace is allocated inside the exception's constructors, which a trace leaves out. */
function placeOf(backtrace: Reference): Place | null {
  if (backtrace === null) return null;
  const [innermost] = payloadOf<Site[]>(backtrace);
  let place: Place | null = backtrace.origin;
  while (place !== null && place.site !== innermost) place = place.parent;
  return place;
}

/** The exception, then each cause in turn. */
export function exceptionRecords(exception: HeapObject): ExceptionRecord[] {
  const chain = new Set([exception]);
  for (const { $cause, $target } of chain) {
    // An `InvocationTargetException` keeps its cause in a field of its own.
    const cause = ($cause ?? $target) as Reference | undefined;
    if (cause?.$detailMessage !== undefined) chain.add(cause);
  }
  return [...chain].map(({ cls, $detailMessage, $backtrace }) => ({
    type: cls.binaryName(),
    message: $detailMessage === null ? null : textOf($detailMessage),
    place: placeOf($backtrace as Reference),
  }));
}
