/** The words for findings, which all formats share. Nothing here is escaped: each format does that in its own way. */
import {
  type DataRace,
  type Finding,
  isLivelock,
  type Pattern,
  type RacingAccess,
  type Schedule,
  type ScheduleStep,
  type Stack,
  type StackFrame,
  type StuckThread,
  type Thrown,
} from '../../detectors/findings.js';
import type { Standing } from '../run-report.js';

export const KIND_NOUNS: Readonly<Record<Finding['kind'], string>> = {
  'data-race': 'data race',
  deadlock: 'deadlock',
  failure: 'failure',
  'lock-order': 'lock-order cycle',
  'potential-race': 'potential race',
  'object-race': 'object race',
};

export const PATTERN_NAMES: Readonly<Record<Pattern, string>> = {
  'lost-update': 'Lost update',
  'check-then-act': 'Check, then act',
  'plain-flag': 'Flag without volatile',
  'double-checked-locking': 'Double-checked locking',
  'unsafe-publication': 'Unsafe publication',
  'lock-on-one-side': 'Lock on one side only',
  'different-locks': 'Two different locks',
  'write-under-read-lock': 'Write under a read lock',
  'not-thread-safe': 'Class that is not thread-safe',
  'cache-built-in-place': 'Cache built up in place',
  'unsafe-lazy-initialization': 'Unsafe lazy initialization',
  'harmless-lazy-initialization': 'Lazy initialization, probably harmless',
  'cleared-while-in-use': 'Cleared while in use',
  'write-after-hand-over': 'Write after the hand-over',
  'unordered-read': 'Read that does not wait',
  'competing-writes': 'Competing writes',
  'lock-cycle': 'Lock cycle',
  'lock-upgrade': 'Read lock upgraded',
  'wait-holding-lock': 'Waiting with a lock held',
  'initialization-cycle': 'Initialization cycle',
};

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Such as "2 data races and 1 deadlock"; empty for none. */
export function tally(findings: readonly Finding[], adjective = ''): string {
  const parts = Object.entries(KIND_NOUNS).flatMap(([kind, noun]) => {
    const count = findings.filter((finding) => finding.kind === kind).length;
    return count === 0 ? [] : [counted(count, `${adjective} ${noun}`.trim())];
  });
  return parts.length < 2 ? parts.join('') : `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}`;
}

/** An array or a JDK object goes by the field that holds it: `shop.Shop.orders (a HashMap)`. */
export function variableText({ variable, heldIn }: DataRace): string {
  if (heldIn === undefined) return variable;
  const type = variable.replace(/^.*\./, '');
  return `${heldIn} (${/^(?:[aeio]|un)/i.test(type) ? 'an' : 'a'} ${type})`;
}

export function nounOf(finding: Finding): string {
  return isLivelock(finding) ? 'livelock' : KIND_NOUNS[finding.kind];
}

export function titleOf(finding: Finding): string {
  const noun = capitalized(nounOf(finding));
  if ('variable' in finding) return `${noun} on ${variableText(finding)}`;
  if (finding.kind === 'failure') return `${noun}: ${finding.exception} in "${finding.thread}"`;
  return `${noun} of ${finding.threads.map(({ thread }) => `"${thread}"`).join(', ')}`;
}

export function thrownText({ exception, message }: Thrown): string {
  return message === null ? exception : `${exception}: ${message}`;
}

export function scheduleHeading({ number, strategy, preemptions }: Schedule): string {
  const how = preemptions === 0 ? 'no preemption' : counted(preemptions, 'preemption');
  if (strategy === 'suite') return 'Seen as the suite ran, outside the search of any test';
  if (strategy === 'first') return `The test's first schedule, with ${how}`;
  if (strategy === 'predict') return `Predicted schedule, with ${how}`;
  return `Schedule ${number} (${strategy}), simplified to ${how}`;
}

export function stepText({ thread, action, frame }: ScheduleStep): string {
  return `"${thread}" ${action}${frame === null ? '' : ` at ${frameText(frame)}`}`;
}

/** As in Java's own traces, so that editors link it. */
export function frameText({ class: className, method, file, line }: StackFrame): string {
  return `${className}.${method}(${file ?? 'Unknown Source'}${line === null ? '' : `:${line}`})`;
}

/** The user's innermost frame, or else the innermost of all. */
export function blamedFrame(stack: Stack): StackFrame | undefined {
  return stack.find((frame) => !frame.jdk) ?? stack.at(0);
}

/** The user's innermost line, and the JDK method it called where the stack ends inside the JDK. */
export function blamedPlace(stack: Stack): string {
  if (stack.length === 0) return 'an unknown place';
  const own = stack.findIndex((frame) => !frame.jdk);
  if (own <= 0) return frameText(stack[0]);
  return `${frameText(stack[own])}, inside ${stack[own - 1].class}.${stack[own - 1].method}`;
}

/** Such as "In test shop.CartTest#adds"; undefined outside tests. */
export function testsText({ tests = [] }: Finding, limit = Infinity): string | undefined {
  if (tests.length === 0) return undefined;
  const rest = tests.length > limit ? ` and ${tests.length - limit} more` : '';
  return `In ${tests.length === 1 ? 'test' : 'tests'} ${tests.slice(0, limit).join(', ')}${rest}`;
}

/** By the names that the source has, each with the line that took it. */
export function lockList(thread: RacingAccess | StuckThread): string {
  const taken = thread.takenLocks?.map(({ name, takenAt }) => {
    return takenAt?.file && takenAt.line ? `${name} since ${takenAt.file}:${takenAt.line}` : name;
  });
  const locks = taken ?? ('locks' in thread ? thread.locks : thread.holds);
  return locks.length === 0 ? 'no lock' : locks.join(', ');
}

export function waitText({ waitsFor: { kind, target }, awaitedLock }: StuckThread): string {
  if (awaitedLock !== undefined) return `waits to lock ${awaitedLock}`;
  const name = target ?? 'an unknown object';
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
    case 'io':
      return 'waits on a socket, pipe or selector';
    case 'spin':
      return 'spins or polls for ever';
  }
}

/** The same, with the thread that is in the way, unless that is named already. */
export function waitAndHolderText(stuck: StuckThread): string {
  const { heldBy, kind } = stuck.waitsFor;
  return waitText(stuck) + (heldBy === null || kind === 'join' ? '' : `, held by "${heldBy}"`);
}

export function standingText(standing: Standing): string {
  if (standing.status === 'suppressed') return `suppressed by ${standing.suppressedBy}`;
  return standing.status === 'new' ? 'new' : 'in the baseline';
}
