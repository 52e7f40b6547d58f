/**
 * The verifier's types (JVMS 4.10.1.2), as strings, so that equal types compare equal. A class or
 * array type is its descriptor; an int, float, long or double is its letter.
 */
import { kindOf, sourceNameOf } from '../classfile/descriptors.js';

export type Type = string;

export const INT: Type = 'I';
/** A slot that cannot be read. */
export const TOP: Type = '-';
/** The second slot of a long or a double. */
export const SECOND_HALF: Type = '2';
export const NULL: Type = 'N';
export const UNINITIALIZED_THIS: Type = 'U';
export const OBJECT: Type = 'Ljava/lang/Object;';
export const THROWABLE: Type = 'Ljava/lang/Throwable;';

/** It starts a union and parts its members. No name in a class file holds one. */
const UNION = '.';

/** What the `new` at `pc` has made, before its constructor is called. */
export function uninitializedAt(pc: number): Type {
  return `U${pc}`;
}

export function returnAddress(pc: number): Type {
  return `R${pc}`;
}

/** Of an uninitialized object or a return address. */
export function pcOf(type: Type): number {
  return Number(type.slice(1));
}

export function typeOf(descriptor: string): Type {
  const kind = kindOf(descriptor);
  return kind === 'Z' || kind === 'B' || kind === 'C' || kind === 'S' ? INT : descriptor;
}

export function isWide(type: Type): boolean {
  return type === 'J' || type === 'D';
}

export function isUninitialized(type: Type): boolean {
  return type[0] === 'U';
}

export function isReturnAddress(type: Type): boolean {
  return type[0] === 'R';
}

/** Null, or an object that is initialized. */
export function isObject(type: Type): boolean {
  return type[0] === 'L' || type[0] === '[' || type === NULL || type[0] === UNION;
}

/** The class and array types that an object may have. Null has none. */
export function membersOf(type: Type): Type[] {
  if (type === NULL) return [];
  return type[0] === UNION ? type.slice(1).split(UNION) : [type];
}

/**
 * Stands for the common superclass of objects, which could not be named without loading them. It is
 * assignable to whatever each member is.
 */
export function unionOf(types: readonly Type[]): Type {
  const members = [...new Set(types.flatMap(membersOf))].sort();
  if (members.length <= 1) return members[0] ?? NULL;
  return UNION + members.join(UNION);
}

export function describeType(type: Type): string {
  if (type === TOP) return 'no value';
  if (type === SECOND_HALF) return 'half of a long or double';
  if (type === NULL) return 'null';
  if (isUninitialized(type)) return 'an uninitialized object';
  if (isReturnAddress(type)) return 'a return address';
  return membersOf(type).map(sourceNameOf).join(' or ');
}
