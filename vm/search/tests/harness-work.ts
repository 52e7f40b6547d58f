import type { Place } from '../../../instrumentation/events/place.js';
import { isTestHarness } from '../../../instrumentation/policy/test-harness.js';
import { callerOutsideJdk } from '../../code/method-site.js';
import type { JavaThread } from '../../threads/java-thread.js';

/** Only a cache: a place's stack never changes. */
const CALLERS = new WeakMap<Place, 'harness' | 'program' | 'jdk'>();

function callerAt(place: Place): 'harness' | 'program' | 'jdk' {
  let kind = CALLERS.get(place);
  if (kind !== undefined) return kind;
  const caller = callerOutsideJdk(place);
  if (caller === undefined) kind = 'jdk';
  else kind = isTestHarness(caller) ? 'harness' : 'program';
  CALLERS.set(place, kind);
  return kind;
}

export function isHarnessPlace(place: Place): boolean {
  return callerAt(place) === 'harness';
}

/**
 * In a test's schedule, what the framework does is no choice, and its timeouts do not fire early. That
 * includes the threads that it has started, such as the one that keeps time.
 */
export function isHarnessWork(thread: JavaThread, place: Place): boolean {
  if (thread.vm.trial === null) return false;
  const caller = callerAt(place);
  return caller === 'jdk' ? !thread.isApplications : caller === 'harness';
}
