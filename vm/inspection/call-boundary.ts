/** Tells the pipeline's `Boundary` of each call that crosses it. JDK code is on its caller's side. */
import type { Boundary } from '../../instrumentation/listener.js';
import type { Place } from '../../instrumentation/place.js';
import type { Value } from '../heap/values.js';
import type { Entry, Method } from '../loading/method.js';
import { type JavaThread, Unwinding } from '../threads/java-thread.js';

function crossBack(boundary: Boundary, thread: JavaThread, place: Place, result: Value): Value {
  if (thread.unwinding === Unwinding.Suspending) {
    thread.unwound.push({ place, resume: (_, later) => crossBack(boundary, thread, place, later) });
  } else {
    boundary.cross(thread, place);
  }
  return result;
}

export function watchingBoundary({ owner }: Method, entry: Entry): Entry {
  const { boundary } = owner.vm.pipeline;
  if (boundary === null || owner.jdk) return entry;
  const isInside = boundary.encloses(owner.binaryName());
  return (thread, caller, ...words) => {
    if (boundary.isInside(thread) === isInside) return entry(thread, caller, ...words);
    boundary.cross(thread, caller);
    return crossBack(boundary, thread, caller, entry(thread, caller, ...words));
  };
}
