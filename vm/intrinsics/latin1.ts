/** Loops over the bytes of Latin-1 text. No index is checked. */
import type { HeapObject } from '../heap/heap-object.js';
import type { ByteArray } from '../heap/java-array.js';
import { LATIN1 } from '../heap/strings.js';
import type { Reference } from '../heap/values.js';

/** Null for no string, and for one with wider characters. */
export function latin1Of(string: Reference): Int8Array | null {
  return string !== null && string.$coder === LATIN1 ? (string.$value as ByteArray).data : null;
}

export function bytesOfString(string: HeapObject): Int8Array {
  return (string.$value as ByteArray).data;
}

export function copyBytes(
  source: Int8Array,
  from: number,
  target: Int8Array,
  to: number,
  count: number,
): void {
  for (let index = 0; index < count; index++) target[to + index] = source[from + index];
}

export function occursAt(text: Int8Array, part: Int8Array, at: number): boolean {
  for (let index = 0; index < part.length; index++) {
    if (text[at + index] !== part[index]) return false;
  }
  return true;
}

export function indexOfCharacter(text: Int8Array, character: number, from: number): number {
  for (let at = Math.max(0, from); at < text.length; at++) {
    if ((text[at] & 0xff) === character) return at;
  }
  return -1;
}

export function lastIndexOfCharacter(text: Int8Array, character: number, from: number): number {
  for (let at = Math.min(from, text.length - 1); at >= 0; at--) {
    if ((text[at] & 0xff) === character) return at;
  }
  return -1;
}

export function indexOfText(text: Int8Array, part: Int8Array, from: number): number {
  const last = text.length - part.length;
  for (let at = Math.min(Math.max(0, from), text.length); at <= last; at++) {
    if (occursAt(text, part, at)) return at;
  }
  return -1;
}

/** As `String.compareTo` gives it. */
export function compareTexts(ours: Int8Array, theirs: Int8Array): number {
  const shared = Math.min(ours.length, theirs.length);
  for (let at = 0; at < shared; at++) {
    if (ours[at] !== theirs[at]) return (ours[at] & 0xff) - (theirs[at] & 0xff);
  }
  return ours.length - theirs.length;
}
