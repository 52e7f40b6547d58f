/**
 * Appending to a builder of Latin-1 text. These apply where its fields need no check. Its elements
 * need none either: whatever uses them uses `count` too, and races are reported on the builder.
 */
import { type Mode, Role } from '../../instrumentation/events/mode.js';
import { seenBit } from '../../instrumentation/shadow/repeats.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { ByteArray } from '../heap/java-array.js';
import { LATIN1 } from '../heap/strings.js';
import type { Reference } from '../heap/values.js';
import type { JavaClass } from '../loading/java-class.js';
import type { JavaThread } from '../threads/java-thread.js';
import { copyBytes, latin1Of } from './latin1.js';
import { copyAsString } from './strings.js';
import type { Intrinsics, IntrinsicTable } from './table.js';

const BASE = 'java/lang/AbstractStringBuilder';
/** A longer array is left to the JDK, which knows its limits. */
const MAX_GROWN = 1 << 20;

/** The accesses that each kind of work makes: see `seenBit`. */
interface Accesses {
  readonly reading: number;
  readonly appending: number;
  readonly growing: number;
}

function accessesOf({ vm }: JavaClass): Accesses {
  const bit = (name: string, isWrite: boolean): number =>
    seenBit(vm.classes.bootClass(BASE).requireField(name).position, isWrite);
  const reading = bit('value', false) | bit('coder', false) | bit('count', false);
  return { reading, appending: reading | bit('count', true), growing: bit('value', true) };
}

function needsNoCheck(thread: JavaThread, mode: Mode, self: HeapObject, bits: number): boolean {
  return !mode.callees[Role.Library].checks || thread.vm.pipeline.hasSeen(thread, self, bits);
}

/** Null for wider text, and for a mock. */
function valueOf(self: HeapObject): ByteArray | null {
  return self.$coder === LATIN1 ? (self.$value as ByteArray | null) : null;
}

/** The capacity is that which `ensureCapacity` specifies. */
function grow({ vm }: JavaThread, self: HeapObject, old: ByteArray, needed: number): ByteArray {
  const capacity = Math.max(needed, 2 * old.length + 2);
  const value = vm.heap.newArray<Int8Array>(old.cls, capacity, old.origin);
  copyBytes(old.data, 0, value.data, 0, old.length);
  value.owner = old.owner;
  return (self.$value = value);
}

/** Adds room for more characters at the end, and returns the bytes. Null if it cannot. */
function extend(
  thread: JavaThread,
  mode: Mode,
  self: HeapObject,
  more: number,
  accesses: Accesses,
): Int8Array | null {
  let value = valueOf(self);
  if (value === null || !needsNoCheck(thread, mode, self, accesses.appending)) return null;
  const needed = (self.$count as number) + more;
  if (needed > value.length) {
    const mayGrow = needed <= MAX_GROWN && value.length > 0 && !thread.vm.heap.isOverfull;
    if (!mayGrow || !needsNoCheck(thread, mode, self, accesses.growing)) return null;
    value = grow(thread, self, value, needed);
  }
  self.$count = needed;
  return value.data;
}

function intrinsicsOf(cls: JavaClass): Intrinsics {
  const accesses = accessesOf(cls);
  return {
    [`append(Ljava/lang/String;)${cls.descriptor}`](
      thread,
      mode,
      self: HeapObject,
      other: Reference,
    ) {
      const text = latin1Of(other);
      const bytes = text === null ? null : extend(thread, mode, self, text.length, accesses);
      if (text === null || bytes === null) return undefined;
      copyBytes(text, 0, bytes, (self.$count as number) - text.length, text.length);
      return self;
    },
    [`append(C)${cls.descriptor}`](thread, mode, self: HeapObject, character: number) {
      const bytes = character > 0xff ? null : extend(thread, mode, self, 1, accesses);
      if (bytes === null) return undefined;
      bytes[(self.$count as number) - 1] = character;
      return self;
    },
    'toString()Ljava/lang/String;'(thread, mode, self: HeapObject) {
      const value = valueOf(self);
      const count = self.$count as number;
      if (value === null || count > value.length) return undefined;
      if (!needsNoCheck(thread, mode, self, accesses.reading)) return undefined;
      return copyAsString(thread, value.data, 0, count);
    },
  };
}

export const BUILDER_INTRINSICS: IntrinsicTable = {
  [BASE]: intrinsicsOf,
  'java/lang/StringBuilder': intrinsicsOf,
};
