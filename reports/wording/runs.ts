/** The words for how a run went and what it found. Nothing here is escaped. */

import type { Finding } from '../../detectors/findings.js';
import {
  type Course,
  detectsRaces,
  type Extent,
  findingsWith,
  isComplete,
  type RunReport,
  type SearchSummary,
} from '../run-report.js';
import { isOwn } from '../whose/own-code.js';
import { counted, tally } from './findings.js';

export const EMPTY_SCOPES: Readonly<Record<NonNullable<Course['emptyScope']>, string>> = {
  'nothing-included': 'checked nothing: no class that matches --include made a plain access',
  'all-excluded': 'checked nothing: --exclude left out every access',
};

function searchText({ strategy, schedules, coverage, shard }: SearchSummary): string {
  const ran = counted(schedules, 'schedule');
  switch (coverage) {
    case 'sample':
      return `Searched ${ran} (${strategy}${shard === undefined ? '' : `, shard ${shard}`}).`;
    case 'complete':
      return `The exhaustive search covered every schedule; it needed to run ${schedules}.`;
    case 'out-of-budget':
      return `The exhaustive search ran out of budget after ${ran}, and is incomplete.`;
    case 'partial':
      return `The exhaustive search ended after ${ran}, and is incomplete.`;
  }
}

function extentText({ jvms, tests, failedTests }: Extent): string {
  const failed = failedTests ? `, of which ${failedTests} failed` : '';
  return `Checked ${counted(jvms, 'JVM')}${tests ? ` and ${counted(tests, 'test')}${failed}` : ''}.`;
}

/** How the run went: for a search, how the schedule that is shown ended only if that is news. */
export function courseText(report: RunReport): string {
  const { ending, course, settings } = report;
  const shard = settings.testShard && `Ran shard ${settings.testShard} of the test classes.`;
  const extent = course?.extent && extentText(course.extent);
  if (course?.search === undefined)
    return [shard, extent, endingText(report)].filter(Boolean).join(' ');
  const isPlain = ending?.outcome === 'exited' && ending.exitCode === 0 && !settings.build?.isTool;
  return [shard, extent, searchText(course.search), !isPlain && endingText(report)]
    .filter(Boolean)
    .join(' ');
}

export function endingText({ ending, settings, course }: RunReport): string {
  if (ending?.outcome === 'error' && course?.uncheckedTests?.[0].reason === ending.message)
    return `${counted(course.uncheckedTests.length, 'test')} could not be checked.`;
  if (settings.isAnalysis && ending?.outcome === 'exited') return 'The trace was read to its end.';
  if (settings.isAnalysis && ending?.outcome === 'timeout')
    return 'The recorded run, or its analysis, was stopped before the program ended.';
  if (settings.build?.isTool && ending?.outcome === 'exited')
    return ending.exitCode === 0 ? 'The build itself passed.' : 'The build or a test failed.';
  if (settings.build?.isTool && ending?.outcome === 'timeout')
    return 'The timeout ran out before the build ended.';
  // A build's test JVM exits with 0 even where its tests, and so the build, have failed.
  if (settings.arguments[0] === 'java' && ending?.outcome === 'exited' && ending.exitCode === 0)
    return 'The tests ran to their end.';
  switch (ending?.outcome) {
    case 'exited':
      return `The program exited with status ${ending.exitCode}.`;
    case 'deadlock':
      return 'The program deadlocked.';
    case 'halted':
      return 'The program was halted at its first race.';
    case 'timeout':
      return 'The timeout ran out before the program ended.';
    case 'interrupted':
      return `The run was interrupted by ${ending.signal}.`;
    case 'error':
      return 'The run stopped at an error.';
    case undefined:
      return 'The run is unfinished: it is still going, or its process was killed.';
  }
}

function libraryShare(findings: readonly Finding[]): string {
  const count = findings.filter((finding) => !isOwn(finding)).length;
  if (count === 0) return '';
  return count === findings.length ? ', none in your own code' : `, ${count} of them in libraries`;
}

/** What the run found, in a few words that start in lower case. */
export function headline({ judged, settings, ending, course }: RunReport): string {
  const fresh = judged.filter(({ standing }) => standing.status === 'new');
  const adjective = settings.baseline !== null || fresh.length < judged.length ? 'new' : '';
  const findings = fresh.map(({ finding }) => finding);
  if (fresh.length > 0) return `found ${tally(findings, adjective)}${libraryShare(findings)}`;
  if (course?.extent?.jvms === 0) return 'checked nothing';
  if (!detectsRaces(settings)) return 'race detection was off';
  if (course?.emptyScope) return EMPTY_SCOPES[course.emptyScope];
  const sought = course?.search ? 'data race, deadlock or failure' : 'data race';
  const nothing = adjective === '' ? `found no ${sought}` : 'found nothing new';
  if (ending?.outcome !== 'exited') return `${nothing} in the part that ran`;
  return course?.uncheckedParts ? `${nothing} in the part that was checked` : nothing;
}

export function uncheckedPartLines({ course }: RunReport): string[] {
  return (course?.uncheckedParts ?? []).map((part) => `Not checked: ${part}.`);
}

/** Such as "Known: 2 in the baseline, 1 suppressed." */
export function knownLines(report: RunReport): string[] {
  const parts = [
    [findingsWith('baselined', report).length, 'in the baseline'],
    [findingsWith('suppressed', report).length, 'suppressed'],
  ].filter(([count]) => count !== 0);
  return parts.length === 0 ? [] : [`Known: ${parts.map((part) => part.join(' ')).join(', ')}.`];
}

export function fixedHeading(report: RunReport): string {
  const count = counted(report.leftovers.fixed.length, 'finding');
  return isComplete(report)
    ? `Fixed, or not reached by this run: ${count} of the baseline`
    : `Not seen in the part that was checked: ${count} of the baseline`;
}

/** Such as `2025-03-01 14:05`, of a time in ISO 8601. */
export function minuteOf(time: string): string {
  return time.replace(/^(.{10})T(.{5}).*/, '$1 $2');
}
