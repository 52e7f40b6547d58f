/** What a job on GitHub Actions shows: annotations on the lines, and a step summary in Markdown. */
import { adviceForObject, type Entry, findingsIn, newEntries } from './entries.js';
import { locate, sentencesOf, stacksOf } from './locations.js';
import { printable } from './printable.js';
import { failsRun, type RunReport } from './run-report.js';
import type { SourceFinder } from './sources/source-finder.js';
import { placeOf } from './whose/own-code.js';
import { entryTitle, gateLines } from './wording/entries.js';
import { PATTERN_NAMES } from './wording/findings.js';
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

/** GitHub shows no more of a step's errors than this, and as many of its warnings. */
const MAX_ANNOTATIONS = 10;

function commandData(text: string): string {
  return printable(text).replaceAll('%', '%25');
}

function commandProperty(text: string): string {
  return commandData(text).replaceAll(':', '%3A').replaceAll(',', '%2C');
}

function annotation(level: string, entry: Entry, sources: SourceFinder): string {
  const { finding } = entry.members[0];
  const { anchor, file } = locate(finding, sources);
  const properties = [
    ...(file ? [`file=${commandProperty(file)}`] : []),
    ...(file && anchor?.line ? [`line=${anchor.line}`] : []),
    `title=${commandProperty(`${entryTitle(entry)} [${finding.id}]`)}`,
  ];
  const text = sentencesOf(finding).slice(1).map(commandData).join('%0A');
  return `::${level} ${properties.join(',')}::${text}\n`;
}

/** Where there are too many, the last one says so. */
function annotations(level: string, entries: readonly Entry[], sources: SourceFinder): string {
  const shown = entries.length > MAX_ANNOTATIONS ? entries.slice(0, MAX_ANNOTATIONS - 1) : entries;
  const rest = entries.length - shown.length;
  const note = `::${level} title=racecheck::And ${rest} more, which the step summary lists.\n`;
  return shown.map((entry) => annotation(level, entry, sources)).join('') + (rest > 0 ? note : '');
}

export function renderAnnotations(report: RunReport, sources: SourceFinder): string {
  const entries = newEntries(report.judged);
  const failing = entries.filter((entry) => findingsIn(entry).some((it) => failsRun(it, report)));
  const others = entries.filter((entry) => !failing.includes(entry));
  return annotations('error', failing, sources) + annotations('warning', others, sources);
}

/** A character reference is text to Markdown, and to the HTML that Markdown lets through. */
function plain(text: string): string {
  return printable(text).replace(/[\\`*_[\]<>&|~$@#!:]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function entryRow(entry: Entry): string {
  const { finding } = entry.members[0];
  const diagnosis = adviceForObject(entry) ?? finding.diagnosis;
  const advice = diagnosis ? `${PATTERN_NAMES[diagnosis.pattern]}. ${diagnosis.fix}` : '';
  const place = placeOf(stacksOf(finding)[0].stack, finding);
  return `| ${[finding.id, entryTitle(entry), place, advice].map(plain).join(' | ')} |`;
}

function capped(lines: readonly string[]): string {
  const rest = lines.length > MAX_ROWS ? `\n\nAnd ${lines.length - MAX_ROWS} more.` : '';
  return lines.slice(0, MAX_ROWS).join('\n') + rest;
}

export function renderStepSummary(report: RunReport): string {
  const { settings, leftovers } = report;
  const rows = newEntries(report.judged).map(entryRow);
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
      ...[...gateLines(report), ...activityLines(report), ...caveatLines(report)].map(plain),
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
