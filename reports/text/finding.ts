/**
 * One finding in full. It is printed when first found, so it shows nothing that can change
 * afterwards: the count, the further racing lines and the diagnosis belong to the summary.
 */
import type { ChalkInstance } from 'chalk';
import {
  type DataRace,
  type Deadlock,
  type Failure,
  type Finding,
  isLivelock,
  type RacingAccess,
  type Stack,
  type StackFrame,
  type StuckThread,
  type ThreadOrigin,
  type Thrown,
} from '../../detectors/findings.js';
import { printable } from '../printable.js';
import { foldText, stretchesOf } from '../whose/folding.js';
import { isOwnFrame, placeOf } from '../whose/own-code.js';
import {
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
const LIVELOCK_TITLE = 'Livelock: threads keep running, and none can get any further';
const OUTLIVED_TITLE = 'Deadlock: these threads wait for each other, while the program goes on';

/** How the lines of one finding are written. */
interface Pen {
  readonly style: ChalkInstance;
  readonly finding: Finding;
  readonly frames: 'folded' | 'unfolded';
}

function frameLine(frame: StackFrame, { style, finding }: Pen): string {
  const line = printable(`      at ${frameText(frame)}`);
  return isOwnFrame(frame, finding) ? line : style.dim(line);
}

function stackLines(stack: Stack, pen: Pen): string[] {
  return stretchesOf(stack, pen.finding).flatMap(({ frames, isFolded }) => {
    if (!isFolded || pen.frames === 'unfolded') return frames.map((frame) => frameLine(frame, pen));
    return pen.style.dim(printable(`      ... ${foldText(frames)}`));
  });
}

function originLines(origin: ThreadOrigin, pen: Pen): string[] {
  if (origin.startedBy === null) return [];
  return [
    printable(`  Thread "${origin.thread}" was started by "${origin.startedBy}"`),
    ...stackLines(origin.startedAt, pen),
  ];
}

function accessLines(when: string, access: RacingAccess, pen: Pen): string[] {
  return [
    pen.style.bold(printable(`  ${when} ${access.kind} at ${placeOf(access.stack, pen.finding)}`)),
    printable(`    by thread "${access.thread}", holding ${lockList(access)}`),
    ...stackLines(access.stack, pen),
  ];
}

function allocationLines({ allocatedAt, variable }: DataRace, pen: Pen): string[] {
  if (allocatedAt === undefined || allocatedAt.length === 0) return [];
  return [`  The ${printable(variable)} was allocated`, ...stackLines(allocatedAt, pen)];
}

function raceLines(race: DataRace, pen: Pen): string[] {
  const [earlier, later] = race.accesses;
  const element = race.index === undefined ? '' : `, index ${race.index}`;
  return [
    `${pen.style.red.bold(printable(titleOf(race)) + element)} [${race.id}]`,
    ...accessLines('Earlier', earlier, pen),
    ...accessLines('Later', later, pen),
    ...(race.explanation === undefined ? [] : [`  Why: ${printable(race.explanation)}`]),
    ...allocationLines(race, pen),
    ...race.accesses.flatMap((access) => originLines(access, pen)),
  ];
}

function stuckThreadLines(stuck: StuckThread, pen: Pen): string[] {
  const who = `${stuck.daemon ? 'Daemon thread' : 'Thread'} "${stuck.thread}"`;
  return [
    pen.style.bold(printable(`  ${who} ${waitAndHolderText(stuck)}`)),
    printable(`    holding ${lockList(stuck)}`),
    ...stackLines(stuck.stack, pen),
  ];
}

function deadlockLines(deadlock: Deadlock, pen: Pen): string[] {
  const halted = isLivelock(deadlock) ? LIVELOCK_TITLE : DEADLOCK_TITLES[deadlock.kind];
  const title = deadlock.outlived ? OUTLIVED_TITLE : halted;
  return [
    `${pen.style.red.bold(title)} [${deadlock.id}]`,
    ...deadlock.threads.flatMap((stuck) => stuckThreadLines(stuck, pen)),
    ...deadlock.threads.flatMap((stuck) => originLines(stuck, pen)),
  ];
}

function failureLines(failure: Failure, pen: Pen): string[] {
  const thrownLines = (thrown: Thrown, prefix: string): string[] => [
    pen.style.bold(printable(`  ${prefix}${thrownText(thrown)}`)),
    ...stackLines(thrown.stack, pen),
  ];
  return [
    `${pen.style.red.bold(printable(titleOf(failure)))} [${failure.id}]`,
    ...thrownLines(failure, ''),
    ...failure.causes.flatMap((cause) => thrownLines(cause, 'Caused by ')),
    ...originLines(failure, pen),
  ];
}

function ownLines(finding: Finding, pen: Pen): string[] {
  if ('threads' in finding) return deadlockLines(finding, pen);
  return finding.kind === 'failure' ? failureLines(finding, pen) : raceLines(finding, pen);
}

function scheduleLines({ schedule }: Finding, pen: Pen): string[] {
  if (schedule === undefined) return [];
  const { steps, earlierSteps } = schedule;
  const width = String(earlierSteps + steps.length).length;
  const lines = steps.map((step, at) => {
    const line = printable(
      `    ${String(earlierSteps + at + 1).padStart(width)}. ${stepText(step)}`,
    );
    return step.preempted ? pen.style.yellow(line) : line;
  });
  const cut = earlierSteps > 0 ? [`    (${counted(earlierSteps, 'earlier step')})`] : [];
  return [pen.style.bold(`  ${scheduleHeading(schedule)}`), ...cut, ...lines];
}

export function renderFinding(
  finding: Finding,
  style: ChalkInstance,
  frames: Pen['frames'] = 'folded',
): string {
  const pen = { style, finding, frames };
  const [title, ...body] = [...ownLines(finding, pen), ...scheduleLines(finding, pen)];
  const tests = testsText({ ...finding, tests: finding.tests?.slice(0, 1) });
  const lines = [title, ...(tests === undefined ? [] : [printable(`  ${tests}`)]), ...body];
  return `${lines.join('\n')}\n\n`;
}
