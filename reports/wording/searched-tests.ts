/** What a search did in each test of a suite. */
import type { Course, SearchSummary } from '../run-report.js';
import { counted } from './findings.js';

type SearchedTest = NonNullable<SearchSummary['tests']>[number];

/** For each of the terminal's two lists. The HTML and JSON reports have all. */
const MAX_ROWS = 20;

export const SEARCHED_HEADING = 'Schedules of each test that was searched';

/** The concurrent tests whose search fell short. */
export function unsearchedTests(course: Course | undefined): SearchedTest[] {
  return course?.search?.tests?.filter(({ obstacle }) => obstacle !== undefined) ?? [];
}

export function runOnceLines(course: Course | undefined): string[] {
  const count = course?.search?.testsRunOnce ?? 0;
  return count > 0 ? [`${counted(count, 'test')} needed no search, and ran once.`] : [];
}

function table(heading: string, tests: readonly SearchedTest[]): string[] {
  if (tests.length === 0) return [];
  const isCut = tests.length > MAX_ROWS;
  const fewestFirst = [...tests].sort((a, b) => a.schedules - b.schedules);
  const shown = isCut ? fewestFirst.slice(0, MAX_ROWS) : tests;
  const width = Math.max(...shown.map(({ schedules }) => String(schedules).length));
  const rows = shown.map(({ test, schedules, obstacle }) => {
    const note = obstacle === undefined ? '' : `: ${obstacle}`;
    return `  ${String(schedules).padStart(width)}  ${test}${note}`;
  });
  if (!isCut) return [`${heading}:`, ...rows];
  const least = fewestFirst[MAX_ROWS].schedules;
  const rest = `and ${tests.length - MAX_ROWS} more with at least ${least}, which the HTML and JSON reports list`;
  return [`${heading}:`, ...rows, `  ${rest}`];
}

/** A line for each concurrent test that was searched in full, and one for the tests that are not concurrent. */
export function searchedTestLines(course: Course | undefined): string[] {
  const whole = course?.search?.tests?.filter(({ obstacle }) => obstacle === undefined) ?? [];
  return [...table(SEARCHED_HEADING, whole), ...runOnceLines(course)];
}

export function unsearchedTestLines(course: Course | undefined): string[] {
  return table('Not searched in full, with the schedules that did run', unsearchedTests(course));
}
