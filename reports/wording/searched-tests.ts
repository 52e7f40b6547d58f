/** What a search did in each test of a suite. */
import type { Course } from '../run-report.js';
import { counted } from './findings.js';

/** A line for each concurrent test, and one for all the others. */
export function searchedTestLines(course: Course | undefined): string[] {
  const { tests, testsRunOnce = 0 } = course?.search ?? {};
  if (tests === undefined) return [];
  const width = Math.max(...tests.map(({ schedules }) => String(schedules).length));
  const rows = tests.map(({ test, schedules, obstacle }) => {
    const note = obstacle === undefined ? '' : ` (not searched in full: ${obstacle})`;
    return `  ${String(schedules).padStart(width)}  ${test}${note}`;
  });
  return [
    ...(rows.length > 0 ? ['Schedules of each test that was searched:', ...rows] : []),
    ...(testsRunOnce > 0
      ? [`${counted(testsRunOnce, 'test')} needed no search, and ran once.`]
      : []),
  ];
}
