/** What has become of each member of a group, and what that means for the whole. */
import { setTimeout } from 'node:timers/promises';
import type { Ending } from '../../reports/run-report.js';
import { counted } from '../../reports/wording/findings.js';
import { printNote } from '../terminal.js';
import { type Entry, entriesOf, type MemberOutcome } from './journal.js';
import type { RunGroup } from './run-group.js';

/** How long the leader waits for the members that outlive the program or the build. */
const PATIENCE_SECONDS = 60;
/** How long a member that was told to stop has to store what it found. */
const STOP_GRACE_MS = 5000;
const NOTE_AFTER_MS = 3000;
const POLL_MS = 50;

export interface MemberState {
  /** Such as `the child JVM "-cp classes Main"`. */
  readonly name: string;
  /** Undefined for a child JVM. */
  readonly task: string | undefined;
  readonly outcome: MemberOutcome | { readonly kind: 'running' | 'killed' };
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function membersIn(group: RunGroup): MemberState[] {
  const enrolled = entriesOf(group.journal.read(), 'test-jvm', 'child-jvm');
  // Asked before the outcomes are read, so that one that ends in between is not taken for killed.
  const alive = enrolled.map(({ pid }) => isAlive(pid));
  const ends = entriesOf(group.journal.read(), 'jvm-ended');
  const outcomes = new Map(ends.map(({ jvm, outcome }) => [jvm, outcome]));
  return enrolled.map((entry, at) => ({
    name: nameOf(entry),
    task: entry.type === 'test-jvm' ? entry.task : undefined,
    outcome: outcomes.get(entry.jvm) ?? { kind: alive[at] ? 'running' : 'killed' },
  }));
}

function nameOf(entry: Entry & { type: 'test-jvm' | 'child-jvm' }): string {
  return entry.type === 'test-jvm' ? `a JVM of ${entry.task}` : `the child JVM "${entry.command}"`;
}

function runningCount(group: RunGroup): number {
  return membersIn(group).filter(({ outcome }) => outcome.kind === 'running').length;
}

async function awaitMembers(
  group: RunGroup,
  milliseconds: number,
  stop?: AbortSignal,
): Promise<void> {
  const deadline = Date.now() + milliseconds;
  while (runningCount(group) > 0 && Date.now() < deadline && !stop?.aborted)
    await setTimeout(POLL_MS);
}

/** Gives the members that still run some time to end. After a stop request, it stops them. */
export async function rollCall(group: RunGroup, stop: AbortSignal): Promise<MemberState[]> {
  await awaitMembers(group, NOTE_AFTER_MS, stop);
  const running = runningCount(group);
  if (running > 0 && !stop.aborted) {
    printNote(`waiting up to ${PATIENCE_SECONDS} seconds for ${counted(running, 'JVM')} to end`);
    await awaitMembers(group, PATIENCE_SECONDS * 1000, stop);
  }
  if (stop.aborted) {
    group.stopMembers();
    await awaitMembers(group, STOP_GRACE_MS);
  }
  return membersIn(group);
}

/** A member that could not be checked is an error of the whole group. */
export function errorAmong(members: readonly MemberState[]): Ending | undefined {
  const errors = members.flatMap(({ name, outcome }) =>
    outcome.kind === 'error' ? { ...outcome, message: `in ${name}: ${outcome.message}` } : [],
  );
  if (errors.length === 0) return undefined;
  const [{ message, details }, ...others] = errors;
  const further = new Set(others.map((each) => each.message).filter((each) => each !== message));
  return { outcome: 'error', message, details: [...details, ...further] };
}

/** A parent may well kill its child, so that is no gap. */
export function gapsAmong(members: readonly MemberState[]): string[] {
  const gaps = members.flatMap(({ name, task, outcome }) => {
    if (outcome.kind === 'running') return `the rest of ${name}, which is still running`;
    const isWhole = task === undefined || outcome.kind === 'checked';
    return isWhole ? [] : `the rest of ${task}, where a JVM ended before its tests did`;
  });
  return [...new Set(gaps)];
}
