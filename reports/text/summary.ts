/** The end of the text report: each finding in brief, how the run ended, and how to repeat it. */
import type { ChalkInstance } from 'chalk';
import { isProven } from '../../detectors/findings.js';
import { caveatsOf } from '../gate/caveats.js';
import { printable } from '../printable.js';
import {
  failsRun,
  findingsWith,
  gatedFindings,
  isComplete,
  type RunReport,
} from '../run-report.js';
import { gateLines } from '../wording/entries.js';
import { activityLines, caveatLines, nextStepLines } from '../wording/passes.js';
import {
  courseText,
  fixedHeading,
  headline,
  knownLines,
  uncheckedPartLines,
} from '../wording/runs.js';
import { searchedTestLines, unsearchedTestLines } from '../wording/searched-tests.js';
import { predictionText } from '../wording/sections.js';
import { stoppedLines, uncheckedLines } from '../wording/tests.js';
import { entryLines } from './entries.js';
import { renderLockUsage } from './lock-usage.js';

function colouredHeadline(report: RunReport, style: ChalkInstance): string {
  if (gatedFindings(report).length > 0) return style.red.bold(headline(report));
  const isWhole = isComplete(report) && caveatsOf(report).length === 0;
  return (isWhole ? style.green : style.yellow)(headline(report));
}

function leftoverLines(report: RunReport): string[] {
  const { fixed, unusedSuppressions } = report.leftovers;
  return [
    ...(fixed.length > 0 ? [fixedHeading(report)] : []),
    ...fixed.map(({ id, kind, subject }) => `  [${id}] ${kind} ${subject}`),
    ...unusedSuppressions.map(
      ({ rule, file, line }) => `Unused suppression at ${file}:${line}: ${rule}`,
    ),
  ].map(printable);
}

/** Something that kept racecheck from doing its job: one line, then any details. */
export function renderError(
  message: string,
  details: readonly string[],
  style: ChalkInstance,
): string {
  const indented = details.map((line) => `  ${printable(line.replaceAll('\t', '  '))}\n`);
  return `${style.red(`racecheck: ${printable(message)}`)}\n${indented.join('')}`;
}

function repeatHint(report: RunReport): string {
  const { settings, course } = report;
  // A search also keeps the schedules of findings that it did not stop at.
  const failing = report.judged
    .filter((each) => failsRun(each, report))
    .map((each) => each.finding);
  const shown = [...failing.filter(isProven), ...findingsWith('new', report)].find(
    ({ schedule }) => schedule !== undefined,
  );
  if (shown !== undefined) return `"racecheck replay ${shown.id}" shows it again`;
  return `--seed ${settings.seed} repeats this ${course?.search ? 'search' : 'schedule'}`;
}

export function renderSummary(report: RunReport, style: ChalkInstance): string {
  const { number, settings, ending, counts } = report;
  const sections = report.course?.sections;
  const repeat = settings.isAnalysis ? '' : `; ${repeatHint(report)}`;
  const stored = number === undefined ? 'Not stored' : `Stored as run ${number}`;
  const lines = [
    ...stoppedLines(report.course).map(printable),
    `racecheck: ${colouredHeadline(report, style)}`,
    ...entryLines(report, style),
    ...gateLines(report),
    ...uncheckedLines(report.course).map(printable),
    ...knownLines(report),
    ...leftoverLines(report),
    ...uncheckedPartLines(report).map((line) => style.yellow(printable(line))),
    ...searchedTestLines(report.course).map(printable),
    ...unsearchedTestLines(report.course).map((line) => style.yellow(printable(line))),
    ...activityLines(report),
    ...caveatLines(report).map((line) => style.yellow(printable(line))),
    ...nextStepLines(report),
    ...(counts ? [`Accesses: ${counts.accesses}. Checks: ${counts.checks}.`] : []),
    ...(sections?.prediction ? [predictionText(sections.prediction)] : []),
    `${courseText(report)} ${stored}${repeat}.`,
  ];
  const error =
    ending?.outcome === 'error' ? renderError(ending.message, ending.details, style) : '';
  const locks = sections?.lockUsage ? renderLockUsage(sections.lockUsage, style) : '';
  return `${locks}${error}${lines.join('\n')}\n`;
}
