/** One finding in a few lines: where it raced, what pattern that is, and what to change. */
import type { ChalkInstance } from 'chalk';
import type {
  DataRace,
  Diagnosis,
  Finding,
  RacingAccess,
  RacingPair,
} from '../../detectors/findings.js';
import { printable } from '../printable.js';
import { placeOf } from '../whose/own-code.js';
import { adviceFor } from '../whose/shared-object.js';
import {
  counted,
  KIND_NOUNS,
  nounOf,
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

function pairLines(label: string, [earlier, later]: RacingPair, race: DataRace): string[] {
  const text = ({ kind, stack }: RacingAccess): string => `${kind} at ${placeOf(stack, race)}`;
  return [`    ${label.padStart(4)} ${text(earlier)}`, `     and ${text(later)}`];
}

export function headLine(finding: Finding): string {
  if (finding.kind === 'failure') return `  [${finding.id}] ${thrownText(finding)}`;
  if ('threads' in finding) {
    const names = finding.threads.map(({ thread }) => `"${thread}"`);
    return `  [${finding.id}] ${nounOf(finding)} of ${names.join(', ')}`;
  }
  const kind = finding.kind === 'data-race' ? '' : ` (${KIND_NOUNS[finding.kind]})`;
  return `  [${finding.id}] ${variableText(finding)}${kind}, seen ${counted(finding.count, 'time')}`;
}

/** The tests and the lines. Several pairs inside a library may come from the same two of the user's. */
export function sightingLines(finding: Finding): string[] {
  if (finding.kind === 'failure')
    return [...testLines(finding), `         at ${placeOf(finding.stack, finding)}`];
  if ('threads' in finding) return testLines(finding);
  const pairs = [finding.accesses, ...finding.furtherAccesses];
  const keys = pairs.map((pair) =>
    pair
      .map(({ stack }) => placeOf(stack, finding))
      .sort()
      .join(),
  );
  const distinct = pairs.filter((_, at) => keys.indexOf(keys[at]) === at);
  return [
    ...testLines(finding),
    ...distinct.flatMap((pair, at) => pairLines(at === 0 ? '' : 'also', pair, finding)),
  ];
}

function placeLines(finding: Finding): string[] {
  return [headLine(finding), ...sightingLines(finding)];
}

export function diagnosisLines(diagnosis: Diagnosis | undefined, style: ChalkInstance): string[] {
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
    ...diagnosisLines(adviceFor(finding), style),
    ...(leaked.length > 0 ? ['    Published through it:', ...leakedLines] : []),
  ];
}
