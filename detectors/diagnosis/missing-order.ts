/** Patterns in which no lock or idiom was meant to do the job, told by who writes and who reads. */
import type { Diagnosis } from '../findings.js';
import {
  accessText,
  type Evidence,
  type PairEvidence,
  readersOnlyRead,
  type SideEvidence,
  sidesOf,
  writeShapesOf,
} from './evidence.js';

const TEAR_DOWN =
  /^(?:do)?(?:tearDown|close|stop|shut[dD]own|dispose|destroy|clean[uU]p|after(?:Each|All))/i;

/** What makes each single access safe. A volatile field does not do that for its array's elements. */
function makeVolatile({ form }: Evidence): string {
  return form === 'element'
    ? 'use an atomic array, since volatile does not cover elements'
    : 'declare the field volatile';
}

/** An access by reflection or a `VarHandle` has a mode of its own, whatever the field declares. */
function isPlain({ form, pairs }: Evidence): boolean {
  if (form !== 'field') return form === 'element';
  return pairs.flat().every(({ shape }) => shape !== undefined);
}

function writeAndRead({ pairs }: Evidence): PairEvidence | undefined {
  const pair = pairs.find(([a, b]) => a.kind !== b.kind);
  return pair && (pair[0].kind === 'write' ? pair : [pair[1], pair[0]]);
}

function isClearing({ shape }: SideEvidence): boolean {
  return shape?.kind === 'write' && shape.stores === 'null';
}

function isConstructing({ stack }: SideEvidence): boolean {
  return stack[0].method === '<init>';
}

function isTearDown({ stack }: SideEvidence): boolean {
  return stack.some(({ jdk, method }) => !jdk && TEAR_DOWN.test(method));
}

export function clearedWhileInUse(evidence: Evidence): Diagnosis | undefined {
  const [write, read] = writeAndRead(evidence) ?? [];
  if (!write || !read || evidence.form !== 'field' || !isPlain(evidence)) return undefined;
  const writes = sidesOf(evidence, 'write');
  const clears = writes.every(isClearing);
  const comesLast = evidence.pairs.every(([earlier]) => earlier.kind === 'read');
  if (!clears && !(comesLast && writes.every(isTearDown))) return undefined;
  const otherwise = clears
    ? 'declare the field volatile, read it once into a local variable, and test that for null'
    : 'declare the field volatile';
  return {
    pattern: 'cleared-while-in-use',
    cause: `"${write.thread}" ${clears ? 'clears' : 'resets'} ${evidence.variable} without waiting for "${read.thread}", which may still be using it.`,
    fix: `Wait until the reader has finished, holding no lock that it needs. If it may go on, ${otherwise}.`,
  };
}

function writeAfterHandOver(
  evidence: Evidence,
  [write, read]: PairEvidence,
): Diagnosis | undefined {
  const call = write.shape?.kind === 'write' ? write.shape.handOver : undefined;
  if (call === undefined || !write.hasJustReleasedOther) return undefined;
  return {
    pattern: 'write-after-hand-over',
    cause: `"${write.thread}" writes ${evidence.variable} after its call of ${call}, which orders only what came before it. "${read.thread}" may or may not see the write.`,
    fix: isConstructing(write)
      ? 'Move the write before that call, or make the call once the constructor has returned.'
      : `If the reader is meant to see it, move the write before that call. If it has to change later, ${makeVolatile(evidence)}.`,
  };
}

export function unorderedRead(evidence: Evidence): Diagnosis | undefined {
  const pair = writeAndRead(evidence);
  const hasRivals = evidence.pairs.some((each) => each.every(({ kind }) => kind === 'write'));
  if (!pair || hasRivals || !isPlain(evidence) || !readersOnlyRead(evidence)) return undefined;
  const afterHandOver = writeAfterHandOver(evidence, pair);
  // A new object's state is made safe where the object is handed over, and that is not known.
  const initializes = writeShapesOf(evidence)?.every((write) => write.initializes);
  if (afterHandOver || initializes) return afterHandOver;
  return {
    pattern: 'unordered-read',
    cause: `"${pair[0].thread}" writes ${evidence.variable} and "${pair[1].thread}" reads it, and nothing orders the two. The reader may get the old value or the new.`,
    fix: `If it matters which, make one wait for the other by join, Future.get or a latch; a sleep or a timeout orders nothing. If the latest value will do, ${makeVolatile(evidence)}.`,
  };
}

export function competingWrites(evidence: Evidence): Diagnosis | undefined {
  const pair = evidence.pairs.find((each) => each.every(({ kind }) => kind === 'write'));
  // A cache that could not be followed may well be harmless.
  const isCache = writeShapesOf(evidence)?.some(({ guard }) => guard?.whenUnset);
  if (!pair || isCache || !isPlain(evidence)) return undefined;
  const own = evidence.form === 'element' ? 'array, or its own part of it' : 'copy';
  return {
    pattern: 'competing-writes',
    cause: `The ${accessText(pair[0])} and the ${accessText(pair[1])} both set ${evidence.variable}, in no fixed order. Either value may stay, and a thread may read back the other's.`,
    fix: `Give each thread its own ${own}, or hold one lock from each write to the last read that depends on it.`,
  };
}
