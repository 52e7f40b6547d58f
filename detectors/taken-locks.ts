/** The locks that a thread holds, by the names that the source has for them. */
import { type HeldLock, realLocks } from '../instrumentation/events/held-locks.js';
import type { Acquisition } from '../instrumentation/events/inspector.js';
import type { Access } from '../instrumentation/events/place.js';
import type { Describer } from './describer.js';
import type { TakenLock } from './findings.js';

export interface NamedLock {
  readonly held: HeldLock;
  /** Its class and number, such as `shop.Cart@3`. */
  readonly object: string;
  readonly name: string;
  /** Null where the code leaves a doubt, and undefined where there is no code to look at. */
  readonly acquisition: Acquisition | null | undefined;
}

/** `this` alone would not tell two objects apart. */
export function lockName(object: string, expression: string | undefined): string {
  return expression === 'this' ? `this (${object})` : (expression ?? object);
}

export function namedLocks(access: Access, describer: Describer): NamedLock[] {
  const locks = realLocks(access.locks);
  const acquisitions = locks.length > 0 ? describer.inspector?.acquisitionsOf(access) : undefined;
  return locks.map((held, at) => {
    const [object, acquisition] = [describer.object(held.lock), acquisitions?.[at]];
    return { held, object, name: lockName(object, acquisition?.expression), acquisition };
  });
}

/** In the order of `Describer.locks`, which lists a lock that is held twice once. */
export function takenLocks(access: Access, describer: Describer): { takenLocks?: TakenLock[] } {
  const named = namedLocks(access, describer);
  if (!named.some(({ acquisition }) => acquisition)) return {};
  const distinct = named.filter(({ object, held }, at) => {
    const isShared = (lock: HeldLock): boolean => lock.mode === 'shared';
    return !named
      .slice(0, at)
      .some((outer) => outer.object === object && isShared(outer.held) === isShared(held));
  });
  return {
    takenLocks: distinct.map(({ held, name, acquisition }) => ({
      name:
        held.mode === 'shared' && !/read/i.test(name.replace('ReadWrite', ''))
          ? `${name} (read)`
          : name,
      ...(acquisition && { takenAt: acquisition.takenAt }),
    })),
  };
}
