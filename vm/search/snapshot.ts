/**
 * Saves a graph of JavaScript objects, and puts it back in place. Objects keep their identity, so
 * whatever refers to them, linked code included, stays valid.
 */
import { entryOf } from '../../instrumentation/entry-of.js';
import { ArrayShelf, BytesShelf, CollectionShelf, ShapeShelf, type Shelf } from './shelves.js';

/** Which of an object's properties are state. With none, nothing behind it is saved either. */
export type StateKeys = (object: object) => readonly string[] | 'all';

function sameKeys(a: readonly string[], b: readonly string[]): boolean {
  return a === b || (a.length === b.length && a.every((key, index) => key === b[index]));
}

export class Snapshot {
  /** Each object met, numbered in the order of meeting. */
  private readonly numbers = new Map<object, number>();
  private readonly shapesByPrototype = new Map<unknown, ShapeShelf[]>();
  private readonly arrays = new ArrayShelf();
  private readonly bytes = new BytesShelf();
  private readonly collections = new CollectionShelf();
  private readonly shelves: Shelf[] = [this.arrays, this.bytes, this.collections];
  /** Those that have `usual` objects. */
  private readonly busyShelves = new Set<Shelf>();

  constructor(private readonly stateKeys: StateKeys) {}

  get size(): number {
    return this.numbers.size;
  }

  /** Keeps an object, and what only it leads to, out of the snapshot. */
  leaveOut(object: object): void {
    if (!this.numbers.has(object)) this.numbers.set(object, this.numbers.size);
  }

  /** Saves what the roots lead to and is not saved yet. */
  add(roots: Iterable<unknown>): void {
    const pending = [...roots].reverse();
    while (pending.length > 0) {
      const object = pending.pop();
      if (typeof object !== 'object' || object === null || this.numbers.has(object)) continue;
      this.numbers.set(object, this.numbers.size);
      const shelf = this.shelfFor(object);
      if (shelf === undefined) continue;
      const saved = shelf.copyOf(object);
      shelf.setSaved(shelf.items.push(object) - 1, saved);
      for (const next of shelf.referencesIn(saved))
        if (typeof next === 'object') pending.push(next);
    }
  }

  /** Saves the present state in place of the earlier one. Returns a function that undoes that. */
  advance(): () => void {
    const earlier: [Shelf, number, unknown][] = [];
    const references: (readonly unknown[])[] = [];
    for (const shelf of this.shelves) {
      for (const position of shelf.findChanged()) {
        const saved = shelf.copyOf(shelf.items[position]);
        earlier.push([shelf, position, shelf.savedAt(position)]);
        shelf.setSaved(position, saved);
        references.push(shelf.referencesIn(saved));
      }
    }
    for (const each of references) this.add(each);
    return () => earlier.forEach(([shelf, position, saved]) => shelf.setSaved(position, saved));
  }

  /** Another search begins, whose schedules will change other objects. */
  forgetUsual(): void {
    for (const shelf of this.busyShelves) shelf.usual.clear();
    this.busyShelves.clear();
  }

  /** Undefined for an object that is newer than the snapshot. */
  numberOf(object: object): number | undefined {
    return this.numbers.get(object);
  }

  /** Looks at every object. Returns whether `restoreUsual` would have done as well. */
  restore(): boolean {
    let wasUsual = true;
    for (const shelf of this.shelves) {
      const changed = shelf.findChanged();
      if (changed.length === 0) continue;
      shelf.restore(changed);
      const { size } = shelf.usual;
      for (const position of changed) shelf.usual.add(position);
      wasUsual &&= shelf.usual.size === size;
      this.busyShelves.add(shelf);
    }
    return wasUsual;
  }

  /** Restores only the objects that `restore` has ever found changed, at a cost that is theirs alone. */
  restoreUsual(): void {
    for (const shelf of this.busyShelves) shelf.restore(shelf.usual);
  }

  private shelfFor(object: object): Shelf | undefined {
    const keys = this.stateKeys(object);
    if (keys !== 'all') return this.shapeShelf(object, keys);
    if (ArrayBuffer.isView(object)) return this.bytes;
    if (Array.isArray(object)) return this.arrays;
    if (object instanceof Map || object instanceof Set) return this.collections;
    return this.shapeShelf(object, Object.keys(object));
  }

  private shapeShelf(object: object, keys: readonly string[]): Shelf | undefined {
    if (keys.length === 0) return undefined;
    const shelves = entryOf(this.shapesByPrototype, Object.getPrototypeOf(object), () => []);
    let shelf = shelves.find((each) => sameKeys(each.keys, keys));
    if (shelf === undefined) {
      shelves.push((shelf = new ShapeShelf(keys)));
      this.shelves.push(shelf);
    }
    return shelf;
  }
}
