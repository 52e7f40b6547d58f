/** The places of a finding that code hosts can show: each stack, and the line that stands for it. */
import type { Finding, Stack, StackFrame, StuckThread } from '../detectors/findings.js';
import type { SourceFinder } from './sources/source-finder.js';
import {
  blamedFrame,
  blamedPlace,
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
}

/** A thread that only joins the others is no cause of their deadlock. */
export function joinersLast(threads: readonly StuckThread[]): StuckThread[] {
  return threads.toSorted(
    (a, b) => Number(a.waitsFor.kind === 'join') - Number(b.waitsFor.kind === 'join'),
  );
}

/** The stack to look at first comes first: the later access, or a thread that does more than join. */
export function stacksOf(finding: Finding): LabelledStack[] {
  if (finding.kind === 'failure')
    return [{ label: `"${finding.thread}" threw ${thrownText(finding)}`, stack: finding.stack }];
  if ('threads' in finding) {
    return joinersLast(finding.threads).map((stuck) => ({
      label: `"${stuck.thread}" ${waitText(stuck)}`,
      stack: stuck.stack,
    }));
  }
  const stacks = finding.accesses.map((access, position) => ({
    label: `${position === 0 ? 'Earlier' : 'Later'} ${access.kind} by "${access.thread}", holding ${lockList(access)}`,
    stack: access.stack,
  }));
  return stacks.reverse();
}

/** The innermost frame whose file is in the repository. A race in a library shows at its caller. */
export function anchorOf(stacks: readonly Stack[], sources: SourceFinder): StackFrame | undefined {
  const inRepository = stacks.flat().find((frame) => sources.find(frame)?.repositoryPath);
  return inRepository ?? blamedFrame(stacks.flat());
}

/** The line that stands for a finding, with its file's path if that is in the repository. */
export function locate(
  finding: Finding,
  sources: SourceFinder,
): { anchor: StackFrame | undefined; file: string | undefined } {
  const stacks = stacksOf(finding).map(({ stack }) => stack);
  const anchor = anchorOf(stacks, sources);
  return { anchor, file: anchor && sources.find(anchor)?.repositoryPath };
}

/** What happened and what to do, in sentences. */
export function sentencesOf(finding: Finding): string[] {
  const { diagnosis } = finding;
  return [
    `${titleOf(finding)}.`,
    ...stacksOf(finding).map(({ label, stack }) => `${label}, at ${blamedPlace(stack)}.`),
    ...(diagnosis
      ? [`${PATTERN_NAMES[diagnosis.pattern]}: ${diagnosis.cause}`, `Fix: ${diagnosis.fix}`]
      : []),
  ];
}
