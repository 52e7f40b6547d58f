/** The places of a finding that code hosts can show: each stack, and the line that stands for it. */
import {
  type Finding,
  isExit,
  type Stack,
  type StackFrame,
  type StuckThread,
} from '../detectors/findings.js';
import type { SourceFinder } from './sources/source-finder.js';
import { isOwnFrame, placeOf } from './whose/own-code.js';
import { adviceFor } from './whose/shared-object.js';
import {
  blamedFrame,
  lockList,
  PATTERN_NAMES,
  thrownText,
  titleOf,
  waitText,
} from './wording/findings.js';

export interface LabelledStack {
  /** Such as `Earlier write by "main", holding no lock`. */
  readonly label: string;
  readonly stack: Stack;
  /** Of its thread. */
  readonly startedAt: Stack;
}

/** A thread that only joins the others is no cause of their deadlock. */
export function joinersLast(threads: readonly StuckThread[]): StuckThread[] {
  return threads.toSorted(
    (a, b) => Number(a.waitsFor.kind === 'join') - Number(b.waitsFor.kind === 'join'),
  );
}

/** The stack to look at first comes first: the later access, or a thread that does more than join. */
export function stacksOf(finding: Finding): LabelledStack[] {
  if (finding.kind === 'failure') {
    const { thread, stack, startedAt } = finding;
    const verb = isExit(finding) ? 'gave' : 'threw';
    return [{ label: `"${thread}" ${verb} ${thrownText(finding)}`, stack, startedAt }];
  }
  if ('threads' in finding) {
    return joinersLast(finding.threads).map((stuck) => ({
      label: `"${stuck.thread}" ${waitText(stuck)}`,
      stack: stuck.stack,
      startedAt: stuck.startedAt,
    }));
  }
  const stacks = finding.accesses.map((access, position) => ({
    label: `${position === 0 ? 'Earlier' : 'Later'} ${access.kind} by "${access.thread}", holding ${lockList(access)}`,
    stack: access.stack,
    startedAt: access.startedAt,
  }));
  return stacks.reverse();
}

/**
 * The user's nearest frame, and best one whose file is in the repository. So a race in a library shows
 * at its caller, and a thread that runs none of their code shows where they started it.
 */
export function anchorOf(
  stacks: readonly LabelledStack[],
  finding: Finding,
  sources: SourceFinder,
): StackFrame | undefined {
  const running = stacks.flatMap(({ stack }) => stack);
  const frames = [...running, ...stacks.flatMap(({ startedAt }) => startedAt)];
  const isInRepository = (frame: StackFrame): boolean => !!sources.find(frame)?.repositoryPath;
  const own = frames.filter((frame) => isOwnFrame(frame, finding));
  return (
    own.find(isInRepository) ?? frames.find(isInRepository) ?? own.at(0) ?? blamedFrame(frames)
  );
}

/** The line that stands for a finding, with its file's path if that is in the repository. */
export function locate(
  finding: Finding,
  sources: SourceFinder,
): { anchor: StackFrame | undefined; file: string | undefined } {
  const anchor = anchorOf(stacksOf(finding), finding, sources);
  return { anchor, file: anchor && sources.find(anchor)?.repositoryPath };
}

/** What happened and what to do, in sentences. */
export function sentencesOf(finding: Finding): string[] {
  const diagnosis = adviceFor(finding);
  return [
    `${titleOf(finding)}.`,
    ...stacksOf(finding).map(({ label, stack }) => `${label}, at ${placeOf(stack, finding)}.`),
    ...(diagnosis
      ? [`${PATTERN_NAMES[diagnosis.pattern]}: ${diagnosis.cause}`, `Fix: ${diagnosis.fix}`]
      : []),
  ];
}
