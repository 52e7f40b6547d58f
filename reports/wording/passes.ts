/** The words for what a pass is worth. Nothing here is escaped. */
import { caveatsOf, failsAsUnchecked, hasPassed } from '../gate/caveats.js';
import { gatedFindings, type RunReport } from '../run-report.js';
import { counted } from './findings.js';

function isClean(report: RunReport): boolean {
  return report.ending?.outcome === 'exited' && gatedFindings(report).length === 0;
}

/** Such as "Checked: 3 threads, 12 tests, 5 shared variables." */
export function activityLines(report: RunReport): string[] {
  const { activity, extent } = report.course ?? {};
  if (activity === undefined || !isClean(report)) return [];
  const counts = [
    [activity.threads, 'thread'],
    [extent?.tests ?? activity.tests, 'test'],
    [activity.sharedVariables, 'shared variable'],
  ] as const;
  const parts = counts.flatMap(([count, noun]) =>
    count === undefined ? [] : counted(count, noun),
  );
  return [`Checked: ${parts.join(', ')}.`];
}

export function caveatLines(report: RunReport): string[] {
  const warnings = caveatsOf(report).map(({ message }) => `Warning: ${message}.`);
  const verdict = 'This pass means little, so --fail-on unchecked fails the run.';
  return failsAsUnchecked(report) ? [...warnings, verdict] : warnings;
}

/** One schedule shows only the bugs of that schedule. */
export function nextStepLines(report: RunReport): string[] {
  const { course, settings } = report;
  const isOneRun = course?.activity !== undefined && !course.search && !course.isPartial;
  if (!isOneRun || !isClean(report) || !hasPassed(report)) return [];
  const ofTests = course.activity?.tests !== undefined;
  const usual = ofTests ? 'racecheck test --explore' : 'racecheck explore';
  const command = settings.build?.isTool ? `racecheck ${settings.arguments[0]} --explore` : usual;
  return [`Next: this was one schedule; "${command}" searches others.`];
}
