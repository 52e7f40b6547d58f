/** Boxing, unboxing and widening, as reflection does them (JLS 5.1.2, 5.1.7 and 5.1.8). */
import { BOX_CLASSES, type Kind, KIND_IN_BOX } from '../classfile/descriptors.js';
import { LONG_MATH } from '../code/long-math.js';
import { callStatic, type Env, type Task } from '../task.js';
import type { HeapObject } from './heap-object.js';
import { type Reference, toBigInt, type Value } from './values.js';

/** `high` matters only for a long. */
export interface TypedValue {
  readonly kind: Kind;
  readonly value: Value;
  readonly high: number;
}

const WIDER_KINDS: Readonly<Partial<Record<Kind, string>>> = {
  B: 'SIJFD',
  S: 'IJFD',
  C: 'IJFD',
  I: 'JFD',
  J: 'FD',
  F: 'D',
};

export function wordsOf({ kind, value, high }: TypedValue): Value[] {
  return kind === 'J' ? [value, high] : [value];
}

export function* box(env: Env, typed: TypedValue): Task<Reference> {
  const { kind, value } = typed;
  if (kind === 'V') return null;
  if (kind === 'L') return value as Reference;
  const className = BOX_CLASSES[kind];
  return (yield* callStatic(
    env,
    className,
    `valueOf(${kind})L${className};`,
    ...wordsOf(typed),
  )) as HeapObject;
}

/** Undefined if the object is no box. */
export function unboxed(object: Reference): TypedValue | undefined {
  const kind = object === null ? undefined : KIND_IN_BOX.get(object.cls.name);
  if (object === null || kind === undefined) return undefined;
  return { kind, value: object.$value, high: kind === 'J' ? (object.$value$ as number) : 0 };
}

/** Undefined if the value is missing, or cannot be widened to the kind. */
export function widened(typed: TypedValue | undefined, kind: Kind): TypedValue | undefined {
  if (typed === undefined || typed.kind === kind) return typed;
  if (!WIDER_KINDS[typed.kind]?.includes(kind)) return undefined;
  const low = typed.value as number;
  const high = typed.kind === 'J' ? typed.high : low >> 31;
  if (kind === 'F') return { kind, value: LONG_MATH.longToFloat(low, high), high: 0 };
  return {
    kind,
    value: kind === 'D' && typed.kind === 'J' ? Number(toBigInt(low, high)) : low,
    high,
  };
}
