/**
 * A trace holds neither code nor values. So what a report asks the VM about them is recorded as a
 * question, such as `shape 12`, and its answer in JSON.
 */
import { realLocks } from '../events/held-locks.js';
import type { Holder } from '../events/holder.js';
import type { Access, Site } from '../events/place.js';
import { Malformed } from './format.js';

type Shape = 'string' | 'boolean' | 'number' | { readonly [key: string]: Shape };

/** What each question's answer must hold, if it is not null. */
const SHAPES = {
  shape: { kind: 'string' },
  allocation: { maker: 'string', position: 'string', isReturned: 'boolean' },
  activity: { threads: 'number', hadSecondThread: 'boolean' },
  precedes: 'boolean',
  listing: { method: 'string', lines: {}, marked: 'number' },
  annotation: 'boolean',
  'test-at': 'string',
  'test-behind': 'string',
  referent: 'number',
  immutable: 'boolean',
  'finals-only': 'boolean',
  accessor: 'string',
  'holding-field': 'string',
  acquisitions: {},
  'lock-taken': 'string',
  signals: {},
  surroundings: { receivers: {}, madeForSharing: {} },
  interned: 'boolean',
  'lock-expression': 'string',
} as const satisfies Record<string, Shape>;

const ACQUISITION: Shape = { takenAt: { class: 'string', method: 'string' }, isNear: 'boolean' };

export type Question = keyof typeof SHAPES;

export function keyOf(question: Question, subjects: readonly (number | string)[]): string {
  return `${question} ${subjects.join(' ')}`;
}

/** The subjects of a question on an access: the numbers of its sites, and then of its locks. */
export function subjectsOf(
  { place, locks }: Access,
  siteNumber: (site: Site) => number,
  lockNumber: (lock: Holder) => number,
): string[] {
  const held = realLocks(locks).map(({ lock }) => lockNumber(lock));
  return [[...place.sites()].map(siteNumber).join(), held.join()];
}

function fits(value: unknown, shape: Shape): boolean {
  if (typeof shape === 'string') return typeof value === shape;
  if (typeof value !== 'object' || value === null) return false;
  const members = value as Record<string, unknown>;
  return Object.entries(shape).every(([key, inner]) => fits(members[key], inner));
}

function isStrings(value: unknown): boolean {
  return Array.isArray(value) && value.every((each) => typeof each === 'string');
}

function isWhole(question: Question, answer: { [key: string]: unknown }): boolean {
  const { kind, guard, lines, uncaughtExceptions = [], tests = 0, sharedVariables = 0 } = answer;
  if (question === 'shape') return kind === 'read' || typeof guard === 'object';
  if (question === 'signals') return isStrings(answer);
  if (question === 'acquisitions')
    return (
      Array.isArray(answer) && answer.every((each) => each === null || fits(each, ACQUISITION))
    );
  if (question === 'surroundings') {
    const { receivers, madeForSharing, ...names } = answer;
    return [receivers, madeForSharing, Object.values(names)].every(isStrings);
  }
  if (question === 'activity')
    return isStrings(uncaughtExceptions) && [tests, sharedVariables].every(Number.isInteger);
  return question !== 'listing' || isStrings(lines);
}

/** Undefined where the VM had no answer. */
export function parseAnswer(key: string, json: string): unknown {
  const question = key.split(' ', 1)[0] as Question;
  try {
    const answer = JSON.parse(json);
    if (answer === null) return undefined;
    const isKnown = Object.hasOwn(SHAPES, question);
    if (isKnown && fits(answer, SHAPES[question]) && isWhole(question, answer)) return answer;
  } catch {
    // Refused below.
  }
  throw new Malformed('an answer does not fit its question');
}
