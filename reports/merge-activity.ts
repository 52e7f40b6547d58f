/** Makes one account of what several runs did. */
import type { Activity, Course } from './run-report.js';

/** The JVMs of a build add up. The jobs and shards of a search each run the same program. */
export type Parts = 'programs' | 'schedules';

export function mergeActivity(
  all: readonly (Activity | undefined)[],
  parts: Parts,
): Pick<Course, 'activity'> {
  const activities = all.filter((each) => each !== undefined);
  if (activities.length === 0) return {};
  const total = (key: 'threads' | 'tests' | 'sharedVariables'): number | undefined => {
    const counts = activities.flatMap((each) => each[key] ?? []);
    if (counts.length === 0) return undefined;
    return counts.reduce((a, b) => (parts === 'programs' ? a + b : Math.max(a, b)));
  };
  const [tests, sharedVariables] = [total('tests'), total('sharedVariables')];
  const exceptions = [...new Set(activities.flatMap((each) => each.uncaughtExceptions ?? []))];
  const activity: Activity = {
    threads: total('threads') as number,
    hadSecondThread: activities.some((each) => each.hadSecondThread),
    ...(tests !== undefined && { tests }),
    ...(sharedVariables !== undefined && { sharedVariables }),
    ...(exceptions.length > 0 && { uncaughtExceptions: exceptions }),
    ...(activities.some((each) => each.hasUncheckedChild) && { hasUncheckedChild: true }),
  };
  return { activity };
}
