/** Why a pass may mean little. `--fail-on unchecked` makes each of these fail the run. */
import { type Course, failsRun, type RunReport, type SearchSummary } from '../run-report.js';

export const UNCHECKED = 'unchecked';

/** The reasons are in the JSON report. */
export interface Caveat {
  readonly reason:
    | 'empty-scope'
    | 'one-thread'
    | 'thread-died'
    | 'child-jvm'
    | 'incomplete-search'
    | 'unsearched-test'
    | 'unchecked-part';
  readonly message: string;
}

function unsearchedText({ tests, testsRunOnce, shard }: SearchSummary): string | undefined {
  if (tests?.length === 0 && testsRunOnce === 0 && shard === undefined)
    return 'the search came upon no test';
  const isShort = tests?.some(({ obstacle }) => obstacle !== undefined);
  return isShort ? 'a concurrent test could not be searched in full' : undefined;
}

/** For each reason, the message for a run to which it applies. */
const RULES: Readonly<Record<Caveat['reason'], (course: Course) => string | false | undefined>> = {
  'empty-scope': ({ emptyScope }) =>
    emptyScope && 'the patterns of --include and --exclude left nothing to check',
  'one-thread': ({ activity }) =>
    activity?.hadSecondThread === false &&
    'no second thread of the application ran, so nothing could race',
  'thread-died': ({ activity }) =>
    activity?.uncaughtExceptions &&
    `a thread died of ${activity.uncaughtExceptions.join(', ')}, so the rest of its work was not checked`,
  'child-jvm': ({ activity }) =>
    activity?.hasUncheckedChild && 'a child JVM was not checked; --children checks it',
  'incomplete-search': ({ search }) =>
    (search?.coverage === 'out-of-budget' || search?.coverage === 'partial') &&
    'the exhaustive search did not cover every schedule',
  'unsearched-test': ({ search }) => search && unsearchedText(search),
  'unchecked-part': ({ uncheckedParts }) =>
    uncheckedParts && 'a module or a child JVM was not checked to its end',
};

/** How the recorded program exited is no verdict on the analysis of its trace. */
export function hasPassed(report: RunReport): boolean {
  const { ending, settings, judged } = report;
  if (ending?.outcome !== 'exited' || judged.some((each) => failsRun(each, report))) return false;
  return ending.exitCode === 0 || settings.isAnalysis === true;
}

/** A run that fails anyway has none. Nor has a replay, which is about one finding. */
export function caveatsOf(report: RunReport): Caveat[] {
  const { course } = report;
  if (course === undefined || course.isPartial || !hasPassed(report)) return [];
  return (Object.keys(RULES) as Caveat['reason'][]).flatMap((reason) => {
    const message = RULES[reason](course);
    return message ? { reason, message } : [];
  });
}

export function failsAsUnchecked(report: RunReport): boolean {
  return report.settings.failOn.includes(UNCHECKED) && caveatsOf(report).length > 0;
}
