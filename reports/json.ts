/**
 * The JSON report. Scripts rely on it: keys may be added, and none is removed or changed in meaning.
 * It holds no time or run number, so the same seed gives the same file.
 */
import { caveatsOf } from './gate/caveats.js';
import { printableJson } from './printable.js';
import { type Course, findingsWith, type RunReport } from './run-report.js';

const JSON_SCHEMA = 1;

/** What only the other formats and a replay need. */
const BULK = ['bytecode', 'script', 'ownClasses', 'surroundings', 'whole'];

function withoutBulk(key: string, value: unknown): unknown {
  return BULK.includes(key) ? undefined : value;
}

function checkedIn({ activity, extent }: Course = {}): object | undefined {
  if (activity === undefined) return extent;
  const { threads, tests, sharedVariables } = activity;
  return { threads, tests, sharedVariables, ...extent };
}

export function renderJson(run: RunReport): string {
  const { settings, judged, leftovers, ending, counts, course } = run;
  const caveats = caveatsOf(run);
  const report = {
    schema: JSON_SCHEMA,
    outcome: ending?.outcome ?? 'interrupted',
    finished: ending !== undefined,
    exitCode: ending?.outcome === 'exited' ? ending.exitCode : null,
    ...(ending?.outcome === 'error' && {
      error: { message: ending.message, details: ending.details },
    }),
    seed: settings.seed,
    detectors: settings.detectors,
    findings: findingsWith('new', run),
    baselined: findingsWith('baselined', run),
    suppressed: judged.flatMap(({ finding, standing }) => {
      return standing.status === 'suppressed'
        ? { ...finding, suppressedBy: standing.suppressedBy }
        : [];
    }),
    ...leftovers,
    ...(course?.emptyScope && { emptyScope: course.emptyScope }),
    ...(course?.uncheckedTests && { uncheckedTests: course.uncheckedTests }),
    ...(course?.stoppedIn && { stoppedIn: course.stoppedIn }),
    ...(course?.uncheckedParts && { uncheckedParts: course.uncheckedParts }),
    checked: checkedIn(course),
    ...(caveats.length > 0 && { unchecked: caveats }),
    ...course?.sections,
    ...(course?.search && { search: course.search }),
    stats: { ...counts, schedules: course?.search?.schedules ?? 1 },
  };
  return printableJson(JSON.stringify(report, withoutBulk, 2));
}
