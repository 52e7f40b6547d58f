/** What a job on GitHub Actions shows: annotations on the lines, and a step summary in Markdown. */
import { locate, sentencesOf, stacksOf } from './locations.js';
import { printable } from './printable.js';
import { inOrderOfHarm } from './ranking.js';
import { failsRun, type JudgedFinding, type RunReport } from './run-report.js';
import type { SourceFinder } from './sources/source-finder.js';
import { blamedPlace, PATTERN_NAMES, titleOf } from './wording/findings.js';
import { activityLines, caveatLines } from './wording/passes.js';
import {
  endingText,
  fixedHeading,
  headline,
  knownLines,
  uncheckedPartLines,
} from './wording/runs.js';
import { uncheckedHeading, uncheckedText } from './wording/tests.js';

/** GitHub drops a summary above 1 MiB, and nobody reads that far. */
const MAX_ROWS = 100;

function newFindings({ judged }: RunReport): JudgedFinding[] {
  return inOrderOfHarm(judged).filter(({ standing }) => standing.status === 'new');
}

function commandData(text: string): string {
  return printable(text).replaceAll('%', '%25');
}

function commandProperty(text: string): string {
  return commandData(text).replaceAll(':', '%3A').replaceAll(',', '%2C');
}

function annotation(judged: JudgedFinding, report: RunReport, sources: SourceFinder): string {
  const { finding } = judged;
  const { anchor, file } = locate(finding, sources);
  const properties = [
    ...(file ? [`file=${commandProperty(file)}`] : []),
    ...(file && anchor?.line ? [`line=${anchor.line}`] : []),
    `title=${commandProperty(`${titleOf(finding)} [${finding.id}]`)}`,
  ];
  const level = failsRun(judged, report) ? 'error' : 'warning';
  const text = sentencesOf(finding).slice(1).map(commandData).join('%0A');
  return `::${level} ${properties.join(',')}::${text}\n`;
}

export function renderAnnotations(report: RunReport, sources: SourceFinder): string {
  return newFindings(report)
    .map((judged) => annotation(judged, report, sources))
    .join('');
}

/** A character reference is text to Markdown, and to the HTML that Markdown lets through. */
function plain(text: string): string {
  return printable(text).replace(/[\\`*_[\]<>&|~$@#!:]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function findingRow({ finding }: JudgedFinding): string {
  const { diagnosis } = finding;
  const advice = diagnosis ? `${PATTERN_NAMES[diagnosis.pattern]}. ${diagnosis.fix}` : '';
  const place = blamedPlace(stacksOf(finding)[0].stack);
  return `| ${[finding.id, titleOf(finding), place, advice].map(plain).join(' | ')} |`;
}

function capped(lines: readonly string[]): string {
  const rest = lines.length > MAX_ROWS ? `\n\nAnd ${lines.length - MAX_ROWS} more.` : '';
  return lines.slice(0, MAX_ROWS).join('\n') + rest;
}

export function renderStepSummary(report: RunReport): string {
  const { settings, leftovers } = report;
  const rows = newFindings(report).map(findingRow);
  const fixed = leftovers.fixed.map(
    ({ id, kind, subject }) => `- ${plain(`${id} ${kind} ${subject}`)}`,
  );
  const unused = leftovers.unusedSuppressions.map(({ rule }) => `- ${plain(rule)}`);
  const unchecked = report.course?.uncheckedTests ?? [];
  const uncheckedItems = unchecked.map((each) => `- ${plain(uncheckedText(each))}`);
  const paragraphs = [
    `### racecheck: ${headline(report)}`,
    [
      `${plain(settings.target)}, seed ${settings.seed}.`,
      endingText(report),
      ...knownLines(report),
      ...uncheckedPartLines(report).map(plain),
      ...[...activityLines(report), ...caveatLines(report)].map(plain),
    ].join(' '),
    ...(rows.length > 0
      ? [`| Id | Finding | Where | What to change |\n| - | - | - | - |\n${capped(rows)}`]
      : []),
    ...(unchecked.length > 0 ? [uncheckedHeading(unchecked), capped(uncheckedItems)] : []),
    ...(fixed.length > 0 ? [fixedHeading(report), capped(fixed)] : []),
    ...(unused.length > 0 ? ['Unused suppressions', capped(unused)] : []),
  ];
  return `${paragraphs.join('\n\n')}\n\n`;
}
