/** The natives of the value classes. */
import type { HeapObject } from '../../../heap/heap-object.js';
import type { ByteArray, JavaArray } from '../../../heap/java-array.js';
import { textOf } from '../../../heap/strings.js';
import type { Reference } from '../../../heap/values.js';
import { type ArrayUse, type NativeClass, PureNative, whole } from '../../native.js';

function hashOf({ $value, $coder }: HeapObject): number {
  const { data, length } = $value as ByteArray;
  let hash = 0;
  for (let at = 0; at < length;) {
    const unit =
      $coder === 0 ? data[at++] & 0xff : (data[at++] & 0xff) | ((data[at++] & 0xff) << 8);
    hash = (Math.imul(hash, 31) + unit) | 0;
  }
  return hash;
}

function sameText(a: HeapObject, b: HeapObject): boolean {
  const { data: ours } = a.$value as ByteArray;
  const { data: theirs } = b.$value as ByteArray;
  if (a.$coder !== b.$coder || ours.length !== theirs.length) return false;
  for (let at = 0; at < ours.length; at++) {
    if (ours[at] !== theirs[at]) return false;
  }
  return true;
}

const readsRange: ArrayUse = (
  _self: unknown,
  array: JavaArray | null,
  from: number,
  count: number,
) => ['readRange', array, from, count];

const writesChars: ArrayUse = (
  _self: unknown,
  start: number,
  end: number,
  array: JavaArray | null,
  at: number,
) => ['writeRange', array, at, end - start];

export const stringBuilder: NativeClass = {
  className: 'java/lang/AbstractStringBuilder',
  // These leave the copying to the trusted code of strings.
  arrayUses: {
    'getChars(II[CI)V': writesChars,
    'append([C)Ljava/lang/AbstractStringBuilder;': (_self, array) => whole('readRange', array),
    'append([CII)Ljava/lang/AbstractStringBuilder;': readsRange,
    'insert(I[C)Ljava/lang/AbstractStringBuilder;': (_self, _at, array) =>
      whole('readRange', array),
    'insert(I[CII)Ljava/lang/AbstractStringBuilder;': (self, _at, ...range) =>
      readsRange(self, ...range),
  },
};

export const string: NativeClass = {
  className: 'java/lang/String',
  arrayUses: {
    // The public constructors end in these. The last replaced the one before it after JDK 17.
    '<init>([CIILjava/lang/Void;)V': readsRange,
    '<init>([III)V': readsRange,
    '<init>([BIII)V': (self, array, _high, ...range) => readsRange(self, array, ...range),
    '<init>([BIILjava/nio/charset/Charset;)V': readsRange,
    '<init>(Ljava/nio/charset/Charset;[BII)V': (self, _charset, ...range) =>
      readsRange(self, ...range),
    'getChars(II[CI)V': writesChars,
    'getBytes(II[BI)V': writesChars,
    'join(Ljava/lang/CharSequence;[Ljava/lang/CharSequence;)Ljava/lang/String;': (_glue, array) =>
      whole('readRange', array),
  },
  methods: {
    intern: ({ vm }, self: HeapObject) => vm.strings.intern(textOf(self), self),
    // The two that every map of strings leans on, and the JDK's own start most of all.
    'hashCode()I': new PureNative((_thread, _mode, self: HeapObject) =>
      self.$hash === 0 ? (self.$hash = hashOf(self)) : self.$hash,
    ),
    'equals(Ljava/lang/Object;)Z': new PureNative(
      (_thread, _mode, self: HeapObject, other: Reference) => {
        return self === other || (other !== null && other.cls === self.cls && sameText(self, other))
          ? 1
          : 0;
      },
    ),
  },
};

export const stringUtf16: NativeClass = {
  className: 'java/lang/StringUTF16',
  methods: { isBigEndian: () => false },
};
