/**
 * One finding in full. It is printed when first found, so it shows nothing that can change
 * afterwards: the count, the further racing lines and the diagnosis belong to the summary.
 */
import type { ChalkInstance } from 'chalk';
import type {
  DataRace,
  Deadlock,
  Failure,
  Finding,
  RacingAccess,
  Stack,
  StuckThread,
  ThreadOrigin,
  Thrown,
} from '../../detectors/findings.js';
import { printable } from '../printable.js';
import {
  blamedPlace,
  counted,
  frameText,
  lockList,
  scheduleHeading,
  stepText,
  testsText,
  thrownText,
  titleOf,
  waitAndHolderText,
} from '../wording/findings.js';

const DEADLOCK_TITLES: Readonly<Record<Deadlock['kind'], string>> = {
  deadlock: 'Deadlock: no thread can go on',
  'lock-order': 'Lock-order cycle: in another schedule, these threads may wait for each other',
};
const OUTLIVED_TITLE = 'Deadlock: these threads wait for each other, while the program goes on';

function stackLines(stack: Stack, style: ChalkInstance): string[] {
  return stack.map((frame) => {
    const line = printable(`      at ${frameText(frame)}`);
    return frame.jdk ? style.dim(line) : line;
  });
}

function originLines(origin: ThreadOrigin, style: ChalkInstance): string[] {
  if (origin.startedBy === null) return [];
  return [
    printable(`  Thread "${origin.thread}" was started by "${origin.startedBy}"`),
    ...stackLines(origin.startedAt, style),
  ];
}

function accessLines(when: string, access: RacingAccess, style: ChalkInstance): string[] {
  return [
    style.bold(printable(`  ${when} ${access.kind} at ${blamedPlace(access.stack)}`)),
    printable(`    by thread "${access.thread}", holding ${lockList(access)}`),
    ...stackLines(access.stack, style),
  ];
}

function allocationLines({ allocatedAt, variable }: DataRace, style: ChalkInstance): string[] {
  if (allocatedAt === undefined || allocatedAt.length === 0) return [];
  return [`  The ${printable(variable)} was allocated`, ...stackLines(allocatedAt, style)];
}

function raceLines(race: DataRace, style: ChalkInstance): string[] {
  const [earlier, later] = race.accesses;
  const element = race.index === undefined ? '' : `, index ${race.index}`;
  return [
    `${style.red.bold(printable(titleOf(race)) + element)} [${race.id}]`,
    ...accessLines('Earlier', earlier, style),
    ...accessLines('Later', later, style),
    ...(race.explanation === undefined ? [] : [`  Why: ${printable(race.explanation)}`]),
    ...allocationLines(race, style),
    ...race.accesses.flatMap((access) => originLines(access, style)),
  ];
}

function stuckThreadLines(stuck: StuckThread, style: ChalkInstance): string[] {
  const who = `${stuck.daemon ? 'Daemon thread' : 'Thread'} "${stuck.thread}"`;
  return [
    style.bold(printable(`  ${who} ${waitAndHolderText(stuck)}`)),
    printable(`    holding ${lockList(stuck)}`),
    ...stackLines(stuck.stack, style),
  ];
}

function deadlockLines(deadlock: Deadlock, style: ChalkInstance): string[] {
  const title = deadlock.outlived ? OUTLIVED_TITLE : DEADLOCK_TITLES[deadlock.kind];
  return [
    `${style.red.bold(title)} [${deadlock.id}]`,
    ...deadlock.threads.flatMap((stuck) => stuckThreadLines(stuck, style)),
    ...deadlock.threads.flatMap((stuck) => originLines(stuck, style)),
  ];
}

function failureLines(failure: Failure, style: ChalkInstance): string[] {
  const thrownLines = (thrown: Thrown, prefix: string): string[] => [
    style.bold(printable(`  ${prefix}${thrownText(thrown)}`)),
    ...stackLines(thrown.stack, style),
  ];
  return [
    `${style.red.bold(printable(titleOf(failure)))} [${failure.id}]`,
    ...thrownLines(failure, ''),
    ...failure.causes.flatMap((cause) => thrownLines(cause, 'Caused by ')),
    ...originLines(failure, style),
  ];
}

function ownLines(finding: Finding, style: ChalkInstance): string[] {
  if ('threads' in finding) return deadlockLines(finding, style);
  return finding.kind === 'failure' ? failureLines(finding, style) : raceLines(finding, style);
}

function scheduleLines({ schedule }: Finding, style: ChalkInstance): string[] {
  if (schedule === undefined) return [];
  const { steps, earlierSteps } = schedule;
  const width = String(earlierSteps + steps.length).length;
  const lines = steps.map((step, at) => {
    const line = printable(
      `    ${String(earlierSteps + at + 1).padStart(width)}. ${stepText(step)}`,
    );
    return step.preempted ? style.yellow(line) : line;
  });
  const cut = earlierSteps > 0 ? [`    (${counted(earlierSteps, 'earlier step')})`] : [];
  return [style.bold(`  ${scheduleHeading(schedule)}`), ...cut, ...lines];
}

export function renderFinding(finding: Finding, style: ChalkInstance): string {
  const [title, ...body] = [...ownLines(finding, style), ...scheduleLines(finding, style)];
  const tests = testsText({ ...finding, tests: finding.tests?.slice(0, 1) });
  const lines = [title, ...(tests === undefined ? [] : [printable(`  ${tests}`)]), ...body];
  return `${lines.join('\n')}\n\n`;
}
