/**
 * Saves a graph of JavaScript objects, and puts it back in place. Objects keep their identity, so
 * whatever refers to them, linked code included, stays valid.
 */
import { evaluate } from '../generated-code.js';

/** Which of an object's properties are state. With none, nothing behind it is saved either. */
export type StateKeys = (object: object) => readonly string[] | 'all';

/** A generator's variables are out of our reach. */
export class NotRestorable extends Error {}

type Bytes = Uint8Array;
type Collection = Map<unknown, unknown> | Set<unknown>;
type Restorer = (objects: readonly object[], values: readonly unknown[]) => void;

/** Up to this length, a loop is faster than a call of `set`. */
const SHORT = 32;

/** Objects with the same properties, which one generated loop restores at V8's best speed. */
class ShapeGroup {
  private readonly objects: object[] = [];
  private readonly values: unknown[] = [];
  private readonly restorer: Restorer;

  constructor(readonly keys: readonly string[]) {
    const lines = keys.map((key, at) => {
      const property = `object[${JSON.stringify(key)}]`;
      // A zero is always stored, since it would compare equal to -0.
      return `if (${property} !== (value = values[at + ${at}]) || value === 0) ${property} = value;`;
    });
    this.restorer = evaluate<Restorer>(`(objects, values) => {
      for (let index = 0, at = 0, value; index < objects.length; index++, at += ${keys.length}) {
        const object = objects[index];
        ${lines.join('\n')}
      }
    }`);
  }

  /** Returns the values that it saved. */
  add(object: object): unknown[] {
    const values = this.keys.map((key) => (object as Record<string, unknown>)[key]);
    this.objects.push(object);
    this.values.push(...values);
    return values;
  }

  restore(): void {
    this.restorer(this.objects, this.values);
  }
}

function restoreArray(array: unknown[], saved: readonly unknown[]): void {
  if (array.length !== saved.length) array.length = saved.length;
  for (let index = 0; index < saved.length; index++) {
    if (array[index] !== saved[index]) array[index] = saved[index];
  }
}

function restoreBytes(bytes: Bytes, saved: Bytes): void {
  if (saved.length > SHORT) return bytes.set(saved);
  for (let index = 0; index < saved.length; index++) bytes[index] = saved[index];
}

/** `saved` holds each key, followed by its value. */
function restoreCollection(collection: Collection, saved: readonly unknown[]): void {
  let at = 0;
  let isSame = collection.size * 2 === saved.length;
  if (isSame && at < saved.length)
    collection.forEach((value, key) => (isSame &&= saved[at++] === key && saved[at++] === value));
  if (isSame) return;
  collection.clear();
  for (at = 0; at < saved.length; at += 2) {
    if (collection instanceof Map) collection.set(saved[at], saved[at + 1]);
    else collection.add(saved[at]);
  }
}

function sameKeys(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((key, index) => key === b[index]);
}

export class Snapshot {
  /** Each object met, numbered in the order of meeting. */
  private readonly numbers = new Map<object, number>();
  private readonly groupsByPrototype = new Map<unknown, ShapeGroup[]>();
  private readonly groups: ShapeGroup[] = [];
  private readonly arrays: [unknown[], unknown[]][] = [];
  private readonly bytes: [Bytes, Bytes][] = [];
  private readonly collections: [Collection, unknown[]][] = [];

  constructor(private readonly stateKeys: StateKeys) {}

  /** Keeps an object, and what only it leads to, out of the snapshot. */
  leaveOut(object: object): void {
    if (!this.numbers.has(object)) this.numbers.set(object, this.numbers.size);
  }

  /** Saves what `root` leads to and is not saved yet. */
  add(root: object): void {
    const pending: unknown[] = [root];
    while (pending.length > 0) {
      const object = pending.pop();
      if (typeof object !== 'object' || object === null || this.numbers.has(object)) continue;
      this.numbers.set(object, this.numbers.size);
      for (const next of this.save(object)) pending.push(next);
    }
  }

  /** Undefined for an object that is newer than the snapshot. */
  numberOf(object: object): number | undefined {
    return this.numbers.get(object);
  }

  restore(): void {
    for (const group of this.groups) group.restore();
    for (const pair of this.arrays) restoreArray(pair[0], pair[1]);
    for (const pair of this.bytes) restoreBytes(pair[0], pair[1]);
    for (const pair of this.collections) restoreCollection(pair[0], pair[1]);
  }

  /** Returns what the object refers to. */
  private save(object: object): readonly unknown[] {
    const keys = this.stateKeys(object);
    if (keys !== 'all') return keys.length === 0 ? [] : this.groupOf(object, keys).add(object);
    if (ArrayBuffer.isView(object)) {
      // A Buffer's own `slice` makes no copy.
      this.bytes.push([object as Bytes, Uint8Array.prototype.slice.call(object)]);
      return [];
    }
    if (Array.isArray(object)) {
      this.arrays.push([object, object.slice()]);
      return object;
    }
    if (object instanceof Map || object instanceof Set) {
      const entries = [...(object as Collection).entries()].flat();
      this.collections.push([object, entries]);
      return entries;
    }
    if (Symbol.toStringTag in object && object[Symbol.toStringTag] === 'Generator')
      throw new NotRestorable('a thread is inside a native method');
    return this.groupOf(object, Object.keys(object)).add(object);
  }

  private groupOf(object: object, keys: readonly string[]): ShapeGroup {
    const prototype: unknown = Object.getPrototypeOf(object);
    let groups = this.groupsByPrototype.get(prototype);
    if (groups === undefined) this.groupsByPrototype.set(prototype, (groups = []));
    let group = groups.find((each) => sameKeys(each.keys, keys));
    if (group === undefined) {
      groups.push((group = new ShapeGroup(keys)));
      this.groups.push(group);
    }
    return group;
  }
}
