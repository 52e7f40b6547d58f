/** The findings of the summary: each bug of the user's in brief, then a line for each other finding. */
import type { ChalkInstance } from 'chalk';
import type { Finding } from '../../detectors/findings.js';
import {
  adviceForObject,
  byLibrary,
  type Entry,
  findingsIn,
  isOwnEntry,
  newEntries,
} from '../entries.js';
import { printable } from '../printable.js';
import type { RankedFinding } from '../ranking.js';
import type { RunReport } from '../run-report.js';
import type { SharedObject } from '../whose/shared-object.js';
import { callersText, objectTitle } from '../wording/entries.js';
import { KIND_NOUNS, PATTERN_NAMES, tally } from '../wording/findings.js';
import { briefLines, diagnosisLines, headLine, sightingLines } from './brief.js';

/** These keep the user's own findings on the screen. */
const MAX_LISTED = 8;
const MAX_NAMED_IN_LIBRARY = 2;
const MAX_BRIEFS = 3;

const PACKAGE = /^(?:[a-z]\w*\.)+(?=[A-Z])/;

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function memberLines({ finding, leaked }: RankedFinding, style: ChalkInstance): string[] {
  const leakedFindings = leaked.map((each) => each.finding);
  return briefLines(finding, leakedFindings, style);
}

function listLines(findings: readonly Finding[]): string[] {
  const lines = findings.map((finding) => {
    const pattern = finding.diagnosis ? ` (${PATTERN_NAMES[finding.diagnosis.pattern]})` : '';
    return printable(headLine(finding) + pattern);
  });
  const rest = lines.length - MAX_LISTED;
  return indented(rest > 1 ? [...lines.slice(0, MAX_LISTED), `  and ${rest} more`] : lines);
}

/** Lines and a fix go to the first variables that each need another fix, and to those that leak others. */
function variableLines(entry: Entry, style: ChalkInstance): string[] {
  const fixes = entry.members.map(({ finding }) => finding.diagnosis?.fix);
  const firsts = entry.members.filter((_, at) => fixes.indexOf(fixes[at]) === at);
  const shown = entry.members.filter(
    (each) => each.leaked.length > 0 || firsts.slice(0, MAX_BRIEFS).includes(each),
  );
  const rest = entry.members.filter((each) => !shown.includes(each));
  return [
    ...indented(shown.flatMap((member) => memberLines(member, style))),
    ...listLines(rest.map(({ finding }) => finding)),
  ];
}

function objectLines(entry: Entry, object: SharedObject, style: ChalkInstance): string[] {
  const { finding } = entry.members[0];
  const title = printable(`  [${finding.id}] ${objectTitle(entry, object)}`);
  const advice = diagnosisLines(adviceForObject(entry), style);
  if (object.isLibrarys) return [title, ...sightingLines(finding).map(printable), ...advice];
  const callers = callersText(entry, object);
  return [
    title,
    ...(callers === undefined ? [] : [printable(`    ${callers}`)]),
    ...advice,
    ...variableLines(entry, style),
  ];
}

function ownLines(entry: Entry, style: ChalkInstance): string[] {
  const { members, object } = entry;
  return object ? objectLines(entry, object, style) : memberLines(members[0], style);
}

/** Such as "Logger.level, int[], ...". */
function namesText(findings: readonly Finding[]): string {
  const names = findings.map((finding) =>
    'variable' in finding
      ? (finding.heldIn ?? finding.variable).replace(PACKAGE, '')
      : KIND_NOUNS[finding.kind],
  );
  const named = [...new Set(names)].slice(0, MAX_NAMED_IN_LIBRARY);
  return named.join(', ') + (names.every((name) => named.includes(name)) ? '' : ', ...');
}

/** The less there is to read, the more each gets: its lines and its fix, one line, or only a mention. */
function libraryLines(entries: readonly Entry[], style: ChalkInstance): string[] {
  const hasOwn = entries.some(isOwnEntry);
  const count = entries.filter((entry) => !isOwnEntry(entry)).flatMap(findingsIn).length;
  const lines = [...byLibrary(entries)].flatMap(([library, inLibrary]) => {
    const findings = inLibrary.flatMap(findingsIn).map(({ finding }) => finding);
    const title = printable(`  ${library}: ${tally(findings)}`);
    if (hasOwn && count > MAX_LISTED) return printable(`${title} (${namesText(findings)})`);
    if (hasOwn || count > MAX_BRIEFS) return [title, ...listLines(findings)];
    return [title, ...indented(inLibrary.flatMap(({ members }) => memberLines(members[0], style)))];
  });
  const heading = 'In libraries ("racecheck report --full" says more):';
  return count === 0 ? [] : [heading, ...lines];
}

export function entryLines({ judged }: RunReport, style: ChalkInstance): string[] {
  const entries = newEntries(judged);
  return [
    ...entries.filter(isOwnEntry).flatMap((entry) => ownLines(entry, style)),
    ...libraryLines(entries, style),
  ];
}
