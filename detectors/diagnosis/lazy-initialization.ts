/** Patterns in which a variable is written because it was found unset. */
import type { WriteShape } from '../../instrumentation/events/inspector.js';
import type { Diagnosis, StackFrame } from '../findings.js';
import {
  canBeHalfBuilt,
  type Evidence,
  type SideEvidence,
  sidesOf,
  writeShapesOf,
} from './evidence.js';

const SAFE_INITIALIZATION =
  'Initialize it eagerly or in a holder class, or test and set it under one lock.';

function isSameMethod(a: StackFrame, b: StackFrame): boolean {
  return a.class === b.class && a.method === b.method;
}

/** The reader skips a lock that it would take, and under which it would test again. */
function isDoubleCheck(read: SideEvidence, write: SideEvidence): boolean {
  if (read.shape?.kind !== 'read' || write.shape?.kind !== 'write') return false;
  const { guard } = write.shape;
  if (!read.shape.isTested || !guard?.whenUnset || !guard.underLock) return false;
  const skipsLock = read.locks.length < write.locks.length;
  return skipsLock && write.stack.some((at) => isSameMethod(at, read.stack[0]));
}

export function doubleCheckedLocking({ variable, form, pairs }: Evidence): Diagnosis | undefined {
  if (!pairs.some(([a, b]) => isDoubleCheck(a, b) || isDoubleCheck(b, a))) return undefined;
  return {
    pattern: 'double-checked-locking',
    cause:
      `${variable} is set under a lock, but first tested without it. ` +
      'A thread that finds it set skips the lock, and may miss what was written before.',
    fix:
      form === 'field'
        ? 'Declare the field volatile, or take the lock for the first test too.'
        : 'Use an atomic array, or take the lock for the first test too.',
  };
}

function isLazy({ guard }: WriteShape): boolean {
  return guard !== null && guard.whenUnset && !guard.underLock;
}

function builtInPlace({ variable, form }: Evidence): Diagnosis {
  return {
    pattern: 'cache-built-in-place',
    cause: `${variable} is filled in lazily by several writes, so another thread can take a half-computed value for the result.`,
    fix: `Compute the value in a local variable, write it once at the end, and ${form === 'field' ? 'declare the field volatile' : 'use an atomic array'}.`,
  };
}

function harmful(cause: string, fix = SAFE_INITIALIZATION): Diagnosis {
  return { pattern: 'unsafe-lazy-initialization', cause, fix };
}

function harmless({ variable, form }: Evidence): Diagnosis {
  const silence = form === 'field' ? 'annotate the field with @LazyInit' : 'suppress the finding';
  return {
    pattern: 'harmless-lazy-initialization',
    cause: `${variable} caches a value that cannot change, in a single write. At worst, two threads both compute it.`,
    fix: `If they would get equal values, read it only once per call, into a local variable, and ${silence}.`,
  };
}

/** A reader elsewhere that does not test the value counts on its having been set. */
function everyReaderExpectsUnset(evidence: Evidence): boolean {
  const writers = sidesOf(evidence, 'write').map(({ stack }) => stack[0]);
  return sidesOf(evidence, 'read').every(({ shape, stack }) => {
    if (shape?.kind !== 'read') return false;
    return shape.isTested || writers.some((writer) => isSameMethod(writer, stack[0]));
  });
}

function lazyReference(evidence: Evidence, writes: WriteShape[]): Diagnosis | undefined {
  const isCreated = writes.every(
    (write) => ['new-object', 'result'].includes(write.stores) || write.isRepeatable,
  );
  if (!isCreated || (evidence.refersToImmutable !== false && !evidence.leaksOthers))
    return undefined;
  const halfBuilt = canBeHalfBuilt(evidence) ? ", or one may see the other's half built" : '';
  return harmful(
    `${evidence.variable} is set on first use to an object that is not immutable. ` +
      `Two threads may each get their own${halfBuilt}.`,
  );
}

export function lazyInitialization(evidence: Evidence): Diagnosis | undefined {
  const { variable, type, refersToImmutable, leaksOthers } = evidence;
  const writes = writeShapesOf(evidence);
  if (type === 'boolean' || !writes?.every(isLazy)) return undefined;
  const isCache = writes.every(({ guard }) => guard?.returnsIt);
  if (writes.some(({ guard }) => guard?.writesRepeatedly)) {
    return isCache ? builtInPlace(evidence) : undefined;
  }
  if (writes.some(({ stores }) => stores === 'constant' || stores === 'null')) return undefined;
  if (type === 'reference' && (!refersToImmutable || leaksOthers)) {
    return lazyReference(evidence, writes);
  }
  if (!isCache || !writes.every(({ isRepeatable }) => isRepeatable)) return undefined;
  if (type !== 'wide') return everyReaderExpectsUnset(evidence) ? harmless(evidence) : undefined;
  return harmful(
    `${variable} caches a long or a double, which a JVM may write in two halves. Another thread can then read half a value.`,
    'Declare the field volatile, or test and set it under one lock.',
  );
}
