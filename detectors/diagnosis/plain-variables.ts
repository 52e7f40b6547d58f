/** Patterns of a variable that is shared with no lock at all. */
import type { Diagnosis } from '../findings.js';
import {
  canBeHalfBuilt,
  type Evidence,
  type PairEvidence,
  readersOnlyRead,
  type SideEvidence,
  sidesOf,
  writeShapesOf,
} from './evidence.js';

function atomicFor({ form, type }: Evidence): string {
  if (form === 'element') return 'an atomic array, such as AtomicIntegerArray';
  if (type === 'reference') return 'an AtomicReference';
  return type === 'boolean' ? 'an AtomicBoolean' : 'an atomic, such as AtomicInteger or AtomicLong';
}

function isUpdate({ shape }: SideEvidence): boolean {
  return shape?.updates === true;
}

function isConditional({ shape }: SideEvidence): boolean {
  return shape?.kind === 'read' ? shape.guardsWrite : Boolean(shape?.guard);
}

/** With a single writer nothing can be lost, and `volatile` would do. So both sides must write. */
function somePairContends({ pairs }: Evidence, by: (side: SideEvidence) => boolean): boolean {
  const contends = (pair: PairEvidence): boolean =>
    pair.some(by) && pair.every((side) => side.kind === 'write' || by(side));
  return pairs.some(contends);
}

export function lostUpdate(evidence: Evidence): Diagnosis | undefined {
  if (!somePairContends(evidence, isUpdate)) return undefined;
  return {
    pattern: 'lost-update',
    cause: `A thread reads ${evidence.variable} and writes back a value computed from it. Another thread's write in between is lost.`,
    fix: `Use ${atomicFor(evidence)}, or hold one lock around the whole update. volatile will not do.`,
  };
}

export function checkThenAct(evidence: Evidence): Diagnosis | undefined {
  if (!somePairContends(evidence, isConditional)) return undefined;
  // A cache that is not proven harmless may still be.
  const mayBeHarmless = writeShapesOf(evidence)?.every(
    ({ guard, stores, isRepeatable }) =>
      guard?.whenUnset && stores !== 'constant' && isRepeatable !== false,
  );
  if (mayBeHarmless) return undefined;
  return {
    pattern: 'check-then-act',
    cause: `A thread tests ${evidence.variable} and then writes it. Another thread can change it in between.`,
    fix: `Use compareAndSet on ${atomicFor(evidence)}, or hold one lock around both steps. volatile ends the data race, but leaves the gap.`,
  };
}

/** Whether the threads that write it only write, and the others only read. Then `volatile` does. */
function flowsOneWay(evidence: Evidence): boolean {
  const writesBlindly = writeShapesOf(evidence)?.every(({ followsRead }) => !followsRead) ?? false;
  return evidence.form === 'field' && writesBlindly && readersOnlyRead(evidence);
}

export function plainFlag(evidence: Evidence): Diagnosis | undefined {
  if (!flowsOneWay(evidence)) return undefined;
  const isSignal =
    evidence.type !== 'reference' &&
    writeShapesOf(evidence)?.every(({ stores }) => stores === 'constant') &&
    sidesOf(evidence, 'read').every(({ shape }) => shape?.kind === 'read' && shape.isTested);
  if (evidence.type !== 'boolean' && !isSignal) return undefined;
  return {
    pattern: 'plain-flag',
    cause:
      `One thread sets ${evidence.variable} and another reads it, but it is not volatile. ` +
      'The reader may never see the change, nor what was written before it.',
    fix: 'Declare the field volatile.',
  };
}

export function unsafePublication(evidence: Evidence): Diagnosis | undefined {
  const { variable, leaksOthers } = evidence;
  const storesNew = writeShapesOf(evidence)?.every(({ stores }) => stores === 'new-object');
  const isPolled =
    evidence.type === 'reference' &&
    writeShapesOf(evidence)?.every(({ stores }) => stores !== 'null') &&
    sidesOf(evidence, 'read').some(({ shape }) => shape?.kind === 'read' && shape.isTested);
  if (!flowsOneWay(evidence) || !(storesNew || leaksOthers || isPolled)) return undefined;
  // A write that only ever follows the reads, which do not look out for it, hands nothing over.
  const isAwaited = ([earlier]: PairEvidence): boolean =>
    earlier.shape?.kind !== 'read' || earlier.shape.isTested;
  if (!evidence.pairs.some(isAwaited)) return undefined;
  const risk = canBeHalfBuilt(evidence)
    ? 'may see it half built, or never'
    : 'may go on seeing the old value';
  return {
    pattern: 'unsafe-publication',
    cause: `An object is handed to another thread through ${variable}, which is not volatile. The reader ${risk}.`,
    fix: 'Declare the field volatile, and finish the object before storing it there.',
  };
}

export function leakedState({ variable, leakedThrough }: Evidence): Diagnosis | undefined {
  if (leakedThrough === undefined) return undefined;
  return {
    pattern: 'unsafe-publication',
    cause: `${variable} was written before its object was stored in ${leakedThrough}, and the reader got there by a race.`,
    fix: `Fix the race on ${leakedThrough}, which orders this write too.`,
  };
}
