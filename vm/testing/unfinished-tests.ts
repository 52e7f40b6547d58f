/** Where the running tests were when the run was stopped. */
import type { Place } from '../../instrumentation/events/place.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { Vm } from '../vm.js';
import { RunningTests } from './running-tests.js';
import { placeOf } from './stranded-tests.js';

export interface ThreadPosition {
  readonly thread: JavaThread;
  readonly place: Place;
}

/**
 * The threads of the running tests, then any other that is in the program's code, as one of a
 * shared pool may be. It is empty if no test is running.
 */
export function threadsOfRunningTests(vm: Vm): ThreadPosition[] {
  const scopes = vm.service(RunningTests).innermost;
  if (scopes.length === 0) return [];
  const positions = [...vm.threads.live].flatMap((thread) => {
    const place = placeOf(thread);
    return place === undefined || thread.system ? [] : { thread, place };
  });
  const isOwned = ({ thread }: ThreadPosition): boolean => scopes.some((each) => each.owns(thread));
  const others = positions.filter((each) => !isOwned(each) && each.place.applicationPlace !== null);
  return [...positions.filter(isOwned), ...others];
}
