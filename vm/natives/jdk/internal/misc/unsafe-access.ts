/**
 * `Unsafe`'s reads, writes and atomic updates, in every access mode. Most have Java bodies, which
 * are replaced: they fall back to volatile accesses, and would order what the program does not.
 */
import type { Holder } from '../../../../../instrumentation/events/holder.js';
import type { Place } from '../../../../../instrumentation/events/place.js';
import { CAPITALIZED_NAMES, type Kind } from '../../../../classfile/descriptors.js';
import type { HeapObject } from '../../../../heap/heap-object.js';
import { elementSize, JavaArray } from '../../../../heap/java-array.js';
import {
  observeElementRead,
  observeElementWrite,
  observePlainFieldRead,
  observePlainFieldWrite,
} from '../../../../heap/observed-access.js';
import { OffHeapChecks } from '../../../../heap/off-heap-checks.js';
import { fieldAt, holderOf, indexAt, readRaw, writeRaw } from '../../../../heap/raw-access.js';
import type { Reference, Value } from '../../../../heap/values.js';
import { narrow } from '../../../../code/narrowing.js';
import type { JavaThread } from '../../../../threads/java-thread.js';
import { WordNative } from '../../../native.js';
import { PostponedCall, type WordCall } from '../../../../threads/postponed-call.js';

/** An ordered read acquires, and an ordered write releases. An opaque access neither races nor orders. */
type Strength = 'plain' | 'opaque' | 'ordered';

interface Ordering {
  readonly read: Strength;
  readonly write: Strength;
}

/** By the suffix of an atomic update's name. */
const ORDERINGS: Readonly<Record<string, Ordering>> = {
  '': { read: 'ordered', write: 'ordered' },
  Acquire: { read: 'ordered', write: 'opaque' },
  Release: { read: 'opaque', write: 'ordered' },
};
const RELAXED: Ordering = { read: 'opaque', write: 'opaque' };
const INT_BYTES = 4;

function observePlain(
  thread: JavaThread,
  place: Place,
  kind: Kind,
  base: HeapObject,
  low: number,
  high: number,
  isWrite: boolean,
): void {
  if (base instanceof JavaArray) {
    const array = base as JavaArray;
    const first = indexAt(array, low, high);
    const end = Math.min(
      array.length,
      first + Math.ceil(elementSize(kind) / elementSize(array.cls.elementKind)),
    );
    for (let index = first; index < end; index++)
      (isWrite ? observeElementWrite : observeElementRead)(thread, place, array, index);
  } else {
    const field = fieldAt(base, low);
    (isWrite ? observePlainFieldWrite : observePlainFieldRead)(
      thread,
      place,
      holderOf(thread, base, field),
      field,
    );
  }
}

function synchronize(
  thread: JavaThread,
  place: Place,
  strength: Strength,
  holder: Holder,
  index: number,
  isWrite: boolean,
): void {
  const { sync } = thread.vm;
  if (strength === 'opaque' && isWrite) sync.opaqueWrite(thread, holder, index);
  else if (strength === 'opaque') sync.opaqueRead(thread, holder, index);
  else if (isWrite) sync.volatileWrite(thread, holder, index, place.mode);
  else sync.volatileRead(thread, holder, index, place.mode);
}

function observeAtomic(
  thread: JavaThread,
  place: Place,
  kind: Kind,
  strength: Strength,
  base: Reference,
  low: number,
  high: number,
  isWrite: boolean,
): void {
  if (base === null) {
    const { block, offset } = thread.vm.service(OffHeapChecks).viewAt(high);
    const first = offset + (low >>> 0);
    synchronize(thread, place, strength, block, first, isWrite);
    // Memory has no types, so one thread's long can be another's two ints.
    if (block.isChecked && elementSize(kind) > INT_BYTES)
      synchronize(thread, place, strength, block, first + INT_BYTES, isWrite);
  } else if (base instanceof JavaArray) {
    synchronize(thread, place, strength, base, indexAt(base as JavaArray, low, high), isWrite);
  } else {
    const field = fieldAt(base, low);
    synchronize(thread, place, strength, holderOf(thread, base, field), field.index, isWrite);
  }
}

function observe(
  thread: JavaThread,
  place: Place,
  kind: Kind,
  strength: Strength,
  base: Reference,
  low: number,
  high: number,
  isWrite: boolean,
): void {
  if (!place.mode.orders) return;
  if (strength !== 'plain') observeAtomic(thread, place, kind, strength, base, low, high, isWrite);
  else if (base !== null) observePlain(thread, place, kind, base, low, high, isWrite);
  else
    thread.vm.service(OffHeapChecks).access(thread, place, low, high, elementSize(kind), isWrite);
}

/** An atomic access is a preemption point. As at a volatile field, the switch comes before it. */
function accessor(isAtomic: boolean, writes: boolean, access: WordCall): WordNative {
  if (!isAtomic) return new WordNative(access);
  const run: WordCall = (thread, place, self, base, low, high, a, b, c, d) =>
    thread.spendSynchronization(place.mode)
      ? new PostponedCall(place, run, [self, base, low, high, a, b, c, d], writes).await(thread)
      : access(thread, place, self, base, low, high, a, b, c, d);
  return new WordNative(run);
}

function getter(kind: Kind, strength: Strength): WordNative {
  return accessor(
    strength !== 'plain',
    false,
    (thread, place, _: Value, base: Reference, low: number, high: number) => {
      observe(thread, place, kind, strength, base, low, high, false);
      return readRaw(thread, kind, base, low, high);
    },
  );
}

function setter(kind: Kind, strength: Strength): WordNative {
  return accessor(
    strength !== 'plain',
    true,
    (
      thread,
      place,
      _: Value,
      base: Reference,
      low: number,
      high: number,
      value: Value,
      valueHigh: number = 0,
    ) => {
      observe(thread, place, kind, strength, base, low, high, true);
      thread.high = valueHigh;
      writeRaw(thread, kind, base, low, high, value);
      return null;
    },
  );
}

function observeUpdate(
  thread: JavaThread,
  place: Place,
  kind: Kind,
  ordering: Ordering,
  base: Reference,
  low: number,
  high: number,
  wrote: boolean,
): void {
  if (!place.mode.orders) return;
  observeAtomic(thread, place, kind, ordering.read, base, low, high, false);
  if (wrote) observeAtomic(thread, place, kind, ordering.write, base, low, high, true);
}

/** `a` to `d` are the expected and the new value: two words each for a long, and else one. */
function comparer(kind: Kind, ordering: Ordering, returns: 'success' | 'witness'): WordNative {
  const isLong = kind === 'J';
  return accessor(
    true,
    true,
    (
      thread,
      place,
      _: Value,
      base: Reference,
      low: number,
      high: number,
      a: Value,
      b: Value,
      c: Value,
      d: number,
    ) => {
      const witness = readRaw(thread, kind, base, low, high);
      const witnessHigh = thread.high;
      const matches = witness === a && (!isLong || witnessHigh === b);
      if (matches) {
        if (isLong) thread.high = d;
        writeRaw(thread, kind, base, low, high, isLong ? c : b);
      }
      observeUpdate(thread, place, kind, ordering, base, low, high, matches);
      thread.high = witnessHigh;
      return returns === 'witness' ? witness : Number(matches);
    },
  );
}

/** Combines a word of the old value with one of the operand. The high words of a sum get the carry. */
type Combine = (old: number, operand: number, carry: number) => number;

const UPDATES: Readonly<Record<string, Combine>> = {
  Set: (_, operand) => operand,
  Add: (old, operand, carry) => (old + operand + carry) | 0,
  BitwiseOr: (old, operand) => old | operand,
  BitwiseAnd: (old, operand) => old & operand,
  BitwiseXor: (old, operand) => old ^ operand,
};

function updater(kind: Kind, ordering: Ordering, combine: Combine): WordNative {
  return accessor(
    true,
    true,
    (
      thread,
      place,
      _: Value,
      base: Reference,
      low: number,
      high: number,
      operand: number,
      operandHigh: number,
    ) => {
      const old = readRaw(thread, kind, base, low, high) as number;
      const oldHigh = thread.high;
      const updated = combine(old, operand, 0);
      if (kind === 'J')
        thread.high = combine(oldHigh, operandHigh, updated >>> 0 < old >>> 0 ? 1 : 0);
      writeRaw(thread, kind, base, low, high, narrow(kind, updated));
      observeUpdate(thread, place, kind, ordering, base, low, high, true);
      thread.high = oldHigh;
      return old;
    },
  );
}

const TYPE_NAMES = [...CAPITALIZED_NAMES, ['L', 'Reference'] as const];
/** The JDK updates the other types through these, by their bits. */
const UPDATED_KINDS = 'BSIJL';
const ADDRESS = 'Ljava/lang/Object;J';

function* accessorsOf(kind: Kind, name: string): Generator<[string, WordNative]> {
  const type = kind === 'L' ? 'Ljava/lang/Object;' : kind;
  const reads = { '': 'plain', Opaque: 'opaque', Acquire: 'ordered', Volatile: 'ordered' } as const;
  const writes = {
    '': 'plain',
    Opaque: 'opaque',
    Release: 'ordered',
    Volatile: 'ordered',
  } as const;
  for (const [suffix, strength] of Object.entries(reads))
    yield [`get${name}${suffix}(${ADDRESS})${type}`, getter(kind, strength)];
  for (const [suffix, strength] of Object.entries(writes))
    yield [`put${name}${suffix}(${ADDRESS}${type})V`, setter(kind, strength)];
  if (!UPDATED_KINDS.includes(kind)) return;
  const compared = `(${ADDRESS}${type}${type})`;
  yield [`compareAndSet${name}${compared}Z`, comparer(kind, ORDERINGS[''], 'success')];
  yield [`weakCompareAndSet${name}Plain${compared}Z`, comparer(kind, RELAXED, 'success')];
  for (const [suffix, ordering] of Object.entries(ORDERINGS)) {
    yield [`weakCompareAndSet${name}${suffix}${compared}Z`, comparer(kind, ordering, 'success')];
    yield [
      `compareAndExchange${name}${suffix}${compared}${type}`,
      comparer(kind, ordering, 'witness'),
    ];
    for (const [update, combine] of Object.entries(UPDATES)) {
      yield [
        `getAnd${update}${name}${suffix}(${ADDRESS}${type})${type}`,
        updater(kind, ordering, combine),
      ];
    }
  }
}

export const UNSAFE_ACCESSORS = Object.fromEntries(
  TYPE_NAMES.flatMap(([kind, name]) => [...accessorsOf(kind, name)]),
);
