/** The saved state of objects of one kind: of one shape, or arrays, or collections. */
import { evaluate } from '../generated-code.js';

type Values = readonly unknown[];
type Bytes = Uint8Array;
type Collection = Map<unknown, unknown> | Set<unknown>;

/** Up to this length, a loop is faster than a call into Node. */
const SHORT = 32;

/** Objects are known by their positions, in the order they were added. */
export abstract class Shelf<Item extends object = object, Saved = unknown> {
  readonly items: Item[] = [];
  /** Those that have been found changed before, and so are likely to be again. */
  readonly usual = new Set<number>();

  /** The positions of the objects that differ from what is saved of them. */
  abstract findChanged(): number[];
  abstract restore(positions: Iterable<number>): void;
  abstract copyOf(item: Item): Saved;
  abstract savedAt(position: number): Saved;
  abstract setSaved(position: number, saved: Saved): void;

  referencesIn(saved: Saved): Values {
    return saved as Values;
  }
}

type Finder = (items: readonly object[], values: Values) => number[];
type Restorer = (items: readonly object[], values: Values, positions: Iterable<number>) => void;

/** A NaN counts as changed, which does no harm. Zeros are equal only if their signs are. */
function differs(actual: unknown, saved: unknown): boolean {
  return actual !== saved || (actual === 0 && 1 / actual !== 1 / (saved as number));
}

function finderFor(properties: readonly string[]): Finder {
  const tests = properties.map((property, at) => {
    return `(actual = ${property}) !== (saved = values[at + ${at}]) || (actual === 0 && 1 / actual !== 1 / saved)`;
  });
  return evaluate<Finder>(`(items, values) => {
    const changed = [];
    for (let position = 0, at = 0, actual, saved; position < items.length; position++, at += ${tests.length}) {
      const item = items[position];
      if (${tests.join(' ||\n')}) changed.push(position);
    }
    return changed;
  }`);
}

function restorerFor(properties: readonly string[]): Restorer {
  const stores = properties.map((property, at) => {
    return `if (${property} !== (saved = values[at + ${at}]) || saved === 0) ${property} = saved;`;
  });
  return evaluate<Restorer>(`(items, values, positions) => {
    for (const position of positions) {
      const item = items[position], at = position * ${stores.length};
      let saved;
      ${stores.join('\n')}
    }
  }`);
}

/** Objects with the same properties, for which generated loops run at V8's best speed. */
export class ShapeShelf extends Shelf<object, Values> {
  private readonly values: unknown[] = [];
  private readonly properties: string[];
  private finder: Finder | undefined;
  private restorer: Restorer | undefined;

  constructor(readonly keys: readonly string[]) {
    super();
    this.properties = keys.map((key) => `item[${JSON.stringify(key)}]`);
  }

  findChanged(): number[] {
    return (this.finder ??= finderFor(this.properties))(this.items, this.values);
  }

  restore(positions: Iterable<number>): void {
    (this.restorer ??= restorerFor(this.properties))(this.items, this.values, positions);
  }

  copyOf(item: object): Values {
    return this.keys.map((key) => (item as Record<string, unknown>)[key]);
  }

  savedAt(position: number): Values {
    const { length } = this.keys;
    return this.values.slice(position * length, (position + 1) * length);
  }

  setSaved(position: number, saved: Values): void {
    for (let at = 0; at < saved.length; at++) this.values[position * saved.length + at] = saved[at];
  }
}

/** Keeps a copy for each object. */
abstract class CopyShelf<Item extends object, Saved> extends Shelf<Item, Saved> {
  protected readonly copies: Saved[] = [];

  savedAt(position: number): Saved {
    return this.copies[position];
  }

  setSaved(position: number, saved: Saved): void {
    this.copies[position] = saved;
  }

  findChanged(): number[] {
    const { items, copies } = this;
    const changed = [];
    for (let position = 0; position < items.length; position++)
      if (!this.isSame(items[position], copies[position])) changed.push(position);
    return changed;
  }

  restore(positions: Iterable<number>): void {
    for (const position of positions) this.putBack(this.items[position], this.copies[position]);
  }

  protected abstract isSame(item: Item, saved: Saved): boolean;
  protected abstract putBack(item: Item, saved: Saved): void;
}

export class ArrayShelf extends CopyShelf<unknown[], Values> {
  copyOf(array: unknown[]): Values {
    return array.slice();
  }

  protected isSame(array: unknown[], saved: Values): boolean {
    if (array.length !== saved.length) return false;
    for (let at = 0; at < saved.length; at++) if (differs(array[at], saved[at])) return false;
    return true;
  }

  protected putBack(array: unknown[], saved: Values): void {
    if (array.length !== saved.length) array.length = saved.length;
    for (let at = 0; at < saved.length; at++)
      if (differs(array[at], saved[at])) array[at] = saved[at];
  }
}

function bytesOf({ buffer, byteOffset, byteLength }: Bytes): Bytes {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** For typed arrays of any element type. */
export class BytesShelf extends CopyShelf<Bytes, Bytes> {
  /** A Buffer's own `slice` makes no copy. */
  copyOf(bytes: Bytes): Bytes {
    return Uint8Array.prototype.slice.call(bytes);
  }

  override referencesIn(): Values {
    return [];
  }

  protected isSame(bytes: Bytes, saved: Bytes): boolean {
    if (saved.byteLength > 8 * SHORT) return Buffer.compare(bytesOf(bytes), bytesOf(saved)) === 0;
    for (let at = 0; at < saved.length; at++) if (differs(bytes[at], saved[at])) return false;
    return true;
  }

  protected putBack(bytes: Bytes, saved: Bytes): void {
    if (saved.length > SHORT) return bytes.set(saved);
    for (let at = 0; at < saved.length; at++) bytes[at] = saved[at];
  }
}

/** What is saved is each key, followed by its value. */
export class CollectionShelf extends CopyShelf<Collection, Values> {
  copyOf(collection: Collection): Values {
    const entries: unknown[] = [];
    collection.forEach((value, key) => entries.push(key, value));
    return entries;
  }

  protected isSame(collection: Collection, saved: Values): boolean {
    let at = 0;
    let isSame = collection.size * 2 === saved.length;
    if (isSame && saved.length > 0)
      collection.forEach((value, key) => (isSame &&= saved[at++] === key && saved[at++] === value));
    return isSame;
  }

  protected putBack(collection: Collection, saved: Values): void {
    if (this.isSame(collection, saved) || this.dropsAdditions(collection, saved)) return;
    collection.clear();
    for (let at = 0; at < saved.length; at += 2) {
      if (collection instanceof Map) collection.set(saved[at], saved[at + 1]);
      else collection.add(saved[at]);
    }
  }

  /** Most large collections only grow, and deleting costs far less than filling them again. */
  private dropsAdditions(collection: Collection, saved: Values): boolean {
    let at = 0;
    let isKept = collection.size * 2 > saved.length;
    if (!isKept || saved.length <= SHORT) return false;
    collection.forEach((value, key) => {
      if (at < saved.length) isKept = saved[at] === key && saved[at + 1] === value && isKept;
      else collection.delete(key);
      at += 2;
    });
    return isKept;
  }
}
