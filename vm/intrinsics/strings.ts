/** The commonest methods of `String`, for Latin-1 text. A string's own bytes are never checked. */
import type { HeapObject } from '../heap/heap-object.js';
import { MAX_INT, type Reference } from '../heap/values.js';
import type { JavaThread } from '../threads/java-thread.js';
import {
  bytesOfString,
  compareTexts,
  copyBytes,
  indexOfCharacter,
  indexOfText,
  lastIndexOfCharacter,
  latin1Of,
  occursAt,
} from './latin1.js';
import type { IntrinsicTable } from './table.js';

function lengthOf(string: HeapObject): number {
  return bytesOfString(string).length >> (string.$coder as number);
}

function charAt(self: HeapObject, index: number): number | undefined {
  const text = latin1Of(self);
  return text !== null && index >= 0 && index < text.length ? text[index] & 0xff : undefined;
}

function hasAt(self: HeapObject, other: Reference, at: number): number | undefined {
  const text = latin1Of(self);
  const part = latin1Of(other);
  if (text === null || part === null) return undefined;
  return at >= 0 && at <= text.length - part.length && occursAt(text, part, at) ? 1 : 0;
}

function endsWith(self: HeapObject, suffix: Reference): number | undefined {
  return suffix === null ? undefined : hasAt(self, suffix, lengthOf(self) - lengthOf(suffix));
}

function indexOf(self: HeapObject, character: number, from: number): number | undefined {
  const text = latin1Of(self);
  return text === null ? undefined : indexOfCharacter(text, character, from);
}

function lastIndexOf(self: HeapObject, character: number, from: number): number | undefined {
  const text = latin1Of(self);
  return text === null ? undefined : lastIndexOfCharacter(text, character, from);
}

function find(self: HeapObject, other: Reference, from: number): number | undefined {
  const text = latin1Of(self);
  const part = latin1Of(other);
  return text === null || part === null ? undefined : indexOfText(text, part, from);
}

function compare(self: HeapObject, other: Reference): number | undefined {
  const ours = latin1Of(self);
  const theirs = latin1Of(other);
  return ours === null || theirs === null ? undefined : compareTexts(ours, theirs);
}

/** Which empty string a method returns depends on the JDK, and a full heap must refuse a new one. */
export function copyAsString(
  { vm }: JavaThread,
  text: Int8Array,
  from: number,
  count: number,
): HeapObject | undefined {
  if (count <= 0 || vm.heap.isOverfull) return undefined;
  const string = vm.strings.allocate(count);
  copyBytes(text, from, bytesOfString(string), 0, count);
  return string;
}

function substring(
  thread: JavaThread,
  self: HeapObject,
  from: number,
  to: number,
): HeapObject | undefined {
  const text = latin1Of(self);
  if (text === null || from < 0 || to > text.length) return undefined;
  return to - from === text.length ? self : copyAsString(thread, text, from, to - from);
}

function replace(
  thread: JavaThread,
  self: HeapObject,
  old: number,
  replacement: number,
): HeapObject | undefined {
  const text = latin1Of(self);
  if (text === null || replacement > 0xff) return undefined;
  const first = indexOfCharacter(text, old, 0);
  if (first < 0 || old === replacement) return self;
  const copy = copyAsString(thread, text, 0, text.length);
  if (copy === undefined) return undefined;
  const bytes = bytesOfString(copy);
  for (let at = first; at < bytes.length; at++) {
    if ((bytes[at] & 0xff) === old) bytes[at] = replacement;
  }
  return copy;
}

function concat({ vm }: JavaThread, self: HeapObject, other: Reference): HeapObject | undefined {
  const head = latin1Of(self);
  const tail = latin1Of(other);
  if (head === null || tail === null || tail.length === 0 || vm.heap.isOverfull) return undefined;
  const string = vm.strings.allocate(head.length + tail.length);
  copyBytes(head, 0, bytesOfString(string), 0, head.length);
  copyBytes(tail, 0, bytesOfString(string), head.length, tail.length);
  return string;
}

export const STRING_INTRINSICS: IntrinsicTable = {
  'java/lang/String': () => ({
    'length()I': (_t, _m, self) => lengthOf(self),
    'isEmpty()Z': (_t, _m, self) => (lengthOf(self) === 0 ? 1 : 0),
    'charAt(I)C': (_t, _m, self, index) => charAt(self, index),
    'startsWith(Ljava/lang/String;)Z': (_t, _m, self, prefix) => hasAt(self, prefix, 0),
    'startsWith(Ljava/lang/String;I)Z': (_t, _m, self, prefix, at) => hasAt(self, prefix, at),
    'endsWith(Ljava/lang/String;)Z': (_t, _m, self, suffix) => endsWith(self, suffix),
    'indexOf(I)I': (_t, _m, self, character) => indexOf(self, character, 0),
    'indexOf(II)I': (_t, _m, self, character, from) => indexOf(self, character, from),
    'lastIndexOf(I)I': (_t, _m, self, character) => lastIndexOf(self, character, MAX_INT),
    'lastIndexOf(II)I': (_t, _m, self, character, from) => lastIndexOf(self, character, from),
    'indexOf(Ljava/lang/String;)I': (_t, _m, self, part) => find(self, part, 0),
    'indexOf(Ljava/lang/String;I)I': (_t, _m, self, part, from) => find(self, part, from),
    'compareTo(Ljava/lang/String;)I': (_t, _m, self, other) => compare(self, other),
    'substring(I)Ljava/lang/String;': (thread, _m, self, from) =>
      substring(thread, self, from, lengthOf(self)),
    'substring(II)Ljava/lang/String;': (thread, _m, self, from, to) =>
      substring(thread, self, from, to),
    'replace(CC)Ljava/lang/String;': (thread, _m, self, old, replacement) =>
      replace(thread, self, old, replacement),
    'concat(Ljava/lang/String;)Ljava/lang/String;': (thread, _m, self, other) =>
      concat(thread, self, other),
  }),
};
