/** Suppressions, in the syntax of ThreadSanitizer. */
import path from 'node:path';
import type { Finding, RacingPair, Stack, StackFrame } from '../../detectors/findings.js';
import type { RuleLocation } from '../run-report.js';
import { blamedFrame } from '../wording/findings.js';
import { BadLine, meaningfulLines } from './lines.js';

const TYPES = ['race', 'race_top', 'deadlock'];
/** ThreadSanitizer's types for reports that racecheck does not make. They match nothing. */
const FOREIGN_TYPES = ['thread', 'mutex', 'signal', 'called_from_lib'];

/** Enough to know a line by, which may be from a file that is no text. */
const QUOTED_CHARACTERS = 80;

export interface Suppression extends RuleLocation {
  readonly type: string;
  readonly pattern: string;
}

export function parseSuppressions(content: string, file: string): Suppression[] {
  return meaningfulLines(content).map(({ text, number }) => {
    const [, type, pattern] = /^(\w+)\s*:\s*(.*)$/s.exec(text) ?? [];
    if (![...TYPES, ...FOREIGN_TYPES].includes(type)) {
      throw new BadLine(
        file,
        number,
        `"${text.slice(0, QUOTED_CHARACTERS)}" starts with none of race:, race_top: and deadlock:`,
      );
    }
    if (pattern === '')
      throw new BadLine(file, number, `${type}: needs a pattern, such as shop.Cart.*`);
    return { rule: `${type}:${pattern}`, file, line: number, type, pattern };
  });
}

/**
 * A pattern matches anywhere in a name, unless it starts with `^` or ends with `$`. Elsewhere `$`
 * is itself, as in `Outer$Inner`.
 */
export function matches(pattern: string, name: string): boolean {
  const opened = pattern.startsWith('^') ? pattern.slice(1) : `*${pattern}`;
  const [first, ...pieces] = (opened.endsWith('$') ? opened.slice(0, -1) : `${opened}*`).split('*');
  const last = pieces.pop();
  if (last === undefined) return name === first;
  if (!name.startsWith(first)) return false;
  let position = first.length;
  for (const piece of pieces) {
    const found = name.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return name.slice(position).endsWith(last);
}

/** ThreadSanitizer's function, file and module. */
function namesOf({ class: className, method, file, jar }: StackFrame): string[] {
  const folders = className.split('.').slice(0, -1);
  const files = file === null ? [] : [file, [...folders, file].join('/')];
  return [`${className}.${method}`, ...files, ...(jar === undefined ? [] : [path.basename(jar)])];
}

function matchesFrame({ pattern }: Suppression, frames: Stack): boolean {
  return frames.flatMap(namesOf).some((name) => matches(pattern, name));
}

/** Inside the JDK, the user's own innermost frame is a top too. */
function topsOf(stack: Stack): Stack {
  return [stack.at(0), blamedFrame(stack)].filter((frame) => frame !== undefined);
}

function matchesAccess(rule: Suppression, stack: Stack): boolean {
  if (rule.type === 'race_top') return matchesFrame(rule, topsOf(stack));
  return rule.type === 'race' && matchesFrame(rule, stack);
}

function matchesPair(rule: Suppression, variable: string, pair: RacingPair): boolean {
  if (rule.type === 'race' && matches(rule.pattern, variable)) return true;
  return pair.some(
    ({ stack, accessors = [] }) =>
      matchesAccess(rule, stack) || matchesAccess(rule, [...accessors, ...stack]),
  );
}

/** Whether an access with a stack is suppressed. Undefined if none can be. */
export function stackFilterOf(
  rules: readonly Suppression[],
): ((stack: Stack) => boolean) | undefined {
  if (!rules.some(({ type }) => type === 'race' || type === 'race_top')) return undefined;
  return (stack) => rules.some((rule) => matchesAccess(rule, stack));
}

/** For each racing pair of the finding, or for a deadlock as a whole, the rules that match it. */
export function rulesMatching(finding: Finding, rules: readonly Suppression[]): Suppression[][] {
  // ThreadSanitizer has no such report, and so no rule for it. A baseline can list one.
  if (finding.kind === 'failure') return [[]];
  if ('threads' in finding) {
    const frames = finding.threads.flatMap(({ stack }) => stack);
    return [rules.filter((rule) => rule.type === 'deadlock' && matchesFrame(rule, frames))];
  }
  const pairs = [finding.accesses, ...finding.furtherAccesses];
  return pairs.map((pair) => rules.filter((rule) => matchesPair(rule, finding.variable, pair)));
}
