import type { FailureRecord } from '../instrumentation/events/failure.js';
import { type Describer, findingId } from './describer.js';
import type { Failure, Thrown } from './findings.js';

/** The message takes no part in the id, since it tends to hold values that vary. */
export function failureFinding(record: FailureRecord, describer: Describer): Failure {
  const { thread, exceptions, test } = record;
  const [thrown, ...causes] = exceptions.map(({ type, message, place }): Thrown => {
    return { exception: type, message, stack: place === null ? [] : describer.stack(place) };
  });
  const [{ place }] = exceptions;
  const tests = test === undefined ? describer.tests(place ? [{ thread, place }] : []) : [test];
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
