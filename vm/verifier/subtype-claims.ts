/**
 * What the code of a class takes for granted about other classes. These claims are collected while
 * its methods are checked, and settled afterwards, since that may run a class loader.
 */
import type { JavaClass } from '../loading/java-class.js';
import type { Method } from '../loading/method.js';
import { OBJECT, type Type } from './types.js';

/** That a value of type `from` may be used as the class or interface `to`. */
export interface SubtypeClaim {
  readonly from: Type;
  readonly to: Type;
  /** Where it is first made. */
  readonly method: Method;
  readonly pc: number;
}

/** The type of a class in its own code. A hidden class is called there what its file calls it. */
export function ownTypeOf(cls: JavaClass): Type {
  return `L${cls.file?.name};`;
}

export class SubtypeClaims {
  readonly all: SubtypeClaim[] = [];
  private readonly made = new Map<Type, Set<Type>>();

  /** Both are class or array types. False if their form alone rules the claim out. */
  add(from: Type, to: Type, method: Method, pc: number): boolean {
    if (from === to || to === OBJECT) return true;
    if (to[0] === '[') {
      if (from[0] !== '[' || from.length === 2 || to.length === 2) return false;
      return this.add(from.slice(1), to.slice(1), method, pc);
    }
    let sources = this.made.get(to);
    if (sources === undefined) this.made.set(to, (sources = new Set()));
    if (!sources.has(from)) this.all.push({ from, to, method, pc });
    sources.add(from);
    return true;
  }
}
