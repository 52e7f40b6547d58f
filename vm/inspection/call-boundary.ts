/** Tells the pipeline's `Boundary` of each call that crosses it. JDK code is on its caller's side. */
import type { Entry, Method } from '../loading/method.js';
import { afterCall } from '../threads/after-call.js';

export function watchingBoundary({ owner }: Method, entry: Entry): Entry {
  const { boundary } = owner.vm.pipeline;
  if (boundary === null || owner.jdk) return entry;
  const isInside = boundary.encloses(owner.binaryName());
  return (thread, caller, ...words) => {
    if (boundary.isInside(thread) === isInside) return entry(thread, caller, ...words);
    boundary.cross(thread, caller);
    const result = entry(thread, caller, ...words);
    return afterCall(thread, caller, result, () => boundary.cross(thread, caller));
  };
}
