/** One finding in a few lines: where it raced, what pattern that is, and what to change. */
import type { ChalkInstance } from 'chalk';
import type { Finding, RacingAccess, RacingPair } from '../../detectors/findings.js';
import { printable } from '../printable.js';
import {
  blamedPlace,
  counted,
  KIND_NOUNS,
  PATTERN_NAMES,
  testsText,
  thrownText,
  variableText,
} from '../wording/findings.js';

const MAX_TESTS_NAMED = 5;

function testLines(finding: Finding): string[] {
  const text = testsText(finding, MAX_TESTS_NAMED);
  return text === undefined ? [] : [`    ${text}`];
}

function pairLines(label: string, [earlier, later]: RacingPair): string[] {
  const text = (access: RacingAccess): string => `${access.kind} at ${blamedPlace(access.stack)}`;
  return [`    ${label.padStart(4)} ${text(earlier)}`, `     and ${text(later)}`];
}

function placeLines(finding: Finding): string[] {
  if (finding.kind === 'failure') {
    const place = `         at ${blamedPlace(finding.stack)}`;
    return [`  [${finding.id}] ${thrownText(finding)}`, ...testLines(finding), place];
  }
  if ('threads' in finding) {
    const names = finding.threads.map(({ thread }) => `"${thread}"`);
    return [
      `  [${finding.id}] ${KIND_NOUNS[finding.kind]} of ${names.join(', ')}`,
      ...testLines(finding),
    ];
  }
  const kind = finding.kind === 'data-race' ? '' : ` (${KIND_NOUNS[finding.kind]})`;
  return [
    `  [${finding.id}] ${variableText(finding)}${kind}, seen ${counted(finding.count, 'time')}`,
    ...testLines(finding),
    ...pairLines('', finding.accesses),
    ...finding.furtherAccesses.flatMap((pair) => pairLines('also', pair)),
  ];
}

function diagnosisLines({ diagnosis }: Finding, style: ChalkInstance): string[] {
  if (diagnosis === undefined) return [];
  return [
    `    ${style.bold(`${PATTERN_NAMES[diagnosis.pattern]}:`)} ${printable(diagnosis.cause)}`,
    `    ${style.bold('Fix:')} ${printable(diagnosis.fix)}`,
  ];
}

/** `leaked` are the races that exist because of this one, and need no diagnosis of their own. */
export function briefLines(
  finding: Finding,
  leaked: readonly Finding[],
  style: ChalkInstance,
): string[] {
  const leakedLines = leaked.flatMap(placeLines).map((line) => `    ${printable(line)}`);
  return [
    ...placeLines(finding).map(printable),
    ...diagnosisLines(finding, style),
    ...(leaked.length > 0 ? ['    Published through it:', ...leakedLines] : []),
  ];
}
