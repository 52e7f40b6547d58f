import type { ExitRecord, FailureRecord } from '../instrumentation/events/failure.js';
import { type Describer, findingId } from './describer.js';
import { EXIT_STATUS, type Failure, type Thrown } from './findings.js';

/** JUnit 4 says `method(Class)`, where every other finding has `Class#method`. */
function usualName(test: string): string {
  return test.replace(/^([^#]*)\(([^\s()]+)\)$/, '$2#$1');
}

/** The message takes no part in the id, since it tends to hold values that vary. */
export function failureFinding(record: FailureRecord, describer: Describer): Failure {
  const { thread, exceptions, test } = record;
  const [thrown, ...causes] = exceptions.map(({ type, message, place }): Thrown => {
    return { exception: type, message, stack: place === null ? [] : describer.stack(place) };
  });
  const [{ place }] = exceptions;
  const tests =
    test === undefined ? describer.tests(place ? [{ thread, place }] : []) : [usualName(test)];
  const where = test ?? (place === null ? '' : describer.stablePlace(place));
  return {
    id: findingId('failure', thrown.exception, where),
    kind: 'failure',
    ...thrown,
    ...describer.origin(thread),
    causes,
    ...(place !== null && describer.bytecode(place)),
    ...(tests.length > 0 && { tests }),
  };
}

/** The status takes no part in the id, since it may be a count of errors. */
export function exitFinding(exit: ExitRecord, usualStatus: number, describer: Describer): Failure {
  const { thread, status } = exit;
  const place = exit.place.blamed;
  const tests = describer.tests([{ thread, place }]);
  return {
    id: findingId('failure', EXIT_STATUS, describer.stablePlace(place)),
    kind: 'failure',
    exception: `${EXIT_STATUS} ${status}`,
    message: `other schedules end with ${usualStatus}`,
    stack: describer.stack(place),
    ...describer.origin(thread),
    causes: [],
    ...describer.bytecode(place),
    ...(tests.length > 0 && { tests }),
  };
}
