/** The end of the text report: each finding in brief, how the run ended, and how to repeat it. */
import type { ChalkInstance } from 'chalk';
import type { Finding, RacingAccess, RacingPair } from '../../detectors/findings.js';
import { printable } from '../printable.js';
import type { Ending, RunReport } from '../run-report.js';
import { quoted } from './finding.js';
import { blamedPlace } from './frames.js';

const NOUNS: Record<Finding['kind'], string> = {
  'data-race': 'data race',
  deadlock: 'deadlock',
  'potential-race': 'potential race',
  'object-race': 'object race',
};

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function headline({ findings, settings, ending }: RunReport, style: ChalkInstance): string {
  const tallies = Object.entries(NOUNS).flatMap(([kind, noun]) => {
    const count = findings.filter((finding) => finding.kind === kind).length;
    return count === 0 ? [] : [counted(count, noun)];
  });
  if (tallies.length > 0) return style.red.bold(`found ${tallies.join(' and ')}`);
  if (settings.detectors.length === 0) return 'race detection was off';
  if (ending?.outcome === 'exited') return style.green('found no data race');
  return style.yellow('found no data race in the part that ran');
}

function pairLines(label: string, [earlier, later]: RacingPair): string[] {
  const text = (access: RacingAccess): string => `${access.kind} at ${blamedPlace(access.stack)}`;
  return [`    ${label.padStart(4)} ${text(earlier)}`, `     and ${text(later)}`];
}

function briefLines(finding: Finding): string[] {
  switch (finding.kind) {
    case 'data-race':
    case 'potential-race':
    case 'object-race':
      return [
        `  [${finding.id}] ${printable(finding.variable)}, seen ${counted(finding.count, 'time')}`,
        ...pairLines('', finding.accesses),
        ...finding.furtherAccesses.flatMap((pair) => pairLines('also', pair)),
      ];
    case 'deadlock': {
      const names = finding.threads.map(({ thread }) => quoted(thread));
      return [`  [${finding.id}] deadlock of ${names.join(', ')}`];
    }
  }
}

function endingText(ending: Ending | undefined): string {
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

/** Something that kept racecheck from doing its job: one line, then any details. */
export function renderError(
  message: string,
  details: readonly string[],
  style: ChalkInstance,
): string {
  const indented = details.map((line) => `  ${printable(line.replaceAll('\t', '  '))}\n`);
  return `${style.red(`racecheck: ${printable(message)}`)}\n${indented.join('')}`;
}

export function renderSummary(report: RunReport, style: ChalkInstance): string {
  const { number, settings, findings, ending, counts } = report;
  const stored = number === undefined ? 'Not stored' : `Stored as run ${number}`;
  const lines = [
    `racecheck: ${headline(report, style)}`,
    ...findings.flatMap(briefLines),
    ...(counts ? [`Accesses: ${counts.accesses}. Checks: ${counts.checks}.`] : []),
    `${endingText(ending)} ${stored}; --seed ${settings.seed} repeats this schedule.`,
  ];
  const error =
    ending?.outcome === 'error' ? renderError(ending.message, ending.details, style) : '';
  return `${error}${lines.join('\n')}\n`;
}
