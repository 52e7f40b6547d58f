/**
 * One finding in full. It is printed when first found, so it shows nothing that grows afterwards:
 * the count and the further racing lines belong to the summary.
 */
import type { ChalkInstance } from 'chalk';
import type {
  DataRace,
  Deadlock,
  Finding,
  RacingAccess,
  StuckThread,
  ThreadOrigin,
  Wait,
} from '../../detectors/findings.js';
import { printable } from '../printable.js';
import { blamedPlace, stackLines } from './frames.js';

const RACE_TITLES: Record<DataRace['kind'], string> = {
  'data-race': 'Data race',
  'potential-race': 'Potential race',
  'object-race': 'Object race',
};

export function quoted(threadName: string): string {
  return `"${printable(threadName)}"`;
}

function lockList(locks: readonly string[]): string {
  return locks.length === 0 ? 'no lock' : printable(locks.join(', '));
}

function originLines(origin: ThreadOrigin, style: ChalkInstance): string[] {
  if (origin.startedBy === null) return [];
  return [
    `  Thread ${quoted(origin.thread)} was started by ${quoted(origin.startedBy)}`,
    ...stackLines(origin.startedAt, style),
  ];
}

function accessLines(when: string, access: RacingAccess, style: ChalkInstance): string[] {
  return [
    style.bold(`  ${when} ${access.kind} at ${blamedPlace(access.stack)}`),
    `    by thread ${quoted(access.thread)}, holding ${lockList(access.locks)}`,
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
    `${style.red.bold(`${RACE_TITLES[race.kind]} on ${printable(race.variable)}${element}`)} [${race.id}]`,
    ...accessLines('Earlier', earlier, style),
    ...accessLines('Later', later, style),
    ...(race.explanation === undefined ? [] : [`  Why: ${printable(race.explanation)}`]),
    ...allocationLines(race, style),
    ...race.accesses.flatMap((access) => originLines(access, style)),
  ];
}

function waitText({ kind, target }: Wait): string {
  const name = printable(target ?? 'an unknown object');
  switch (kind) {
    case 'monitor':
      return `waits to lock ${name}`;
    case 'notify':
      return `waits to be notified on ${name}`;
    case 'park':
      return target === null ? 'is parked' : `is parked on ${name}`;
    case 'join':
      return `waits for thread "${name}" to end`;
    case 'class-initialization':
      return `waits for the initialization of ${name}`;
  }
}

function stuckThreadLines(stuck: StuckThread, style: ChalkInstance): string[] {
  const who = `${stuck.daemon ? 'Daemon thread' : 'Thread'} ${quoted(stuck.thread)}`;
  const { heldBy } = stuck.waitsFor;
  const holder = heldBy === null ? '' : `, held by ${quoted(heldBy)}`;
  return [
    style.bold(`  ${who} ${waitText(stuck.waitsFor)}${holder}`),
    `    holding ${lockList(stuck.holds)}`,
    ...stackLines(stuck.stack, style),
  ];
}

function deadlockLines(deadlock: Deadlock, style: ChalkInstance): string[] {
  return [
    `${style.red.bold('Deadlock: no thread can go on')} [${deadlock.id}]`,
    ...deadlock.threads.flatMap((stuck) => stuckThreadLines(stuck, style)),
    ...deadlock.threads.flatMap((stuck) => originLines(stuck, style)),
  ];
}

function findingLines(finding: Finding, style: ChalkInstance): string[] {
  switch (finding.kind) {
    case 'data-race':
    case 'potential-race':
    case 'object-race':
      return raceLines(finding, style);
    case 'deadlock':
      return deadlockLines(finding, style);
  }
}

export function renderFinding(finding: Finding, style: ChalkInstance): string {
  return `${findingLines(finding, style).join('\n')}\n\n`;
}
