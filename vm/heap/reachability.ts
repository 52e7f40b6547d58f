/** Finds what the program can still reach, without going through reference objects. */
import type { JavaClass } from '../loading/java-class.js';
import type { Vm } from '../vm.js';
import { HeapObject } from './heap-object.js';
import { elementSize, JavaArray } from './java-array.js';
import { arraySize } from './object-size.js';
import type { Reference } from './values.js';

export type Strength = 'soft' | 'weak' | 'phantom';

const STRENGTHS = new Map<string, Strength>([
  ['java/lang/ref/SoftReference', 'soft'],
  ['java/lang/ref/WeakReference', 'weak'],
  ['java/lang/ref/PhantomReference', 'phantom'],
]);

let searches = 0;

function strengthOf({ ancestry }: JavaClass): Strength | undefined {
  const isReference = ancestry.length > 2 && ancestry[1].name === 'java/lang/ref/Reference';
  return isReference ? STRENGTHS.get(ancestry[2].name) : undefined;
}

/** Every thread must be suspended, so that all frames are on the heap. Classes are never unloaded. */
export function* rootsOf(vm: Vm, liveOnly: boolean): Generator<unknown> {
  yield* vm.strings.allInterned();
  for (const cls of vm.classes.everyClass()) {
    if (cls.hasMirror) yield cls.mirror;
    yield cls.loader.object;
    yield cls.protectionDomain;
    for (const field of cls.staticFields) yield field.value;
  }
  for (const thread of vm.threads.live) {
    yield thread.object;
    for (const frame of thread.suspended) yield* frame.values?.(liveOnly) ?? [];
  }
}

export class Reachability {
  /** What it writes in the objects that it marks. So only the latest search's marks hold. */
  private readonly serial = ++searches;
  private readonly pending: HeapObject[] = [];
  private readonly references: Record<Strength, HeapObject[]> = { soft: [], weak: [], phantom: [] };

  /** How many objects are marked. */
  count = 0;
  /** The size of the marked arrays' elements. */
  arrayBytes = 0;
  /** The size of all that is marked: see `object-size.ts`. */
  bytes = 0;

  isMarked(object: HeapObject): boolean {
    return object.mark === this.serial;
  }

  mark(roots: Iterable<unknown>): void {
    const { pending } = this;
    for (const root of roots) if (root instanceof HeapObject) this.reach(root);
    for (let object = pending.pop(); object !== undefined; object = pending.pop()) {
      this.count++;
      if (object instanceof JavaArray) this.scanArray(object as JavaArray);
      else this.scanObject(object);
    }
  }

  /** Also marks what soft references lead to. */
  markSoftly(): void {
    for (;;) {
      const referents = this.dangling('soft').map(({ $referent }) => $referent);
      if (referents.length === 0) return;
      this.mark(referents);
    }
  }

  private reach(object: Reference): void {
    if (object === null || object.mark === this.serial) return;
    object.mark = this.serial;
    this.pending.push(object);
  }

  private scanArray({ cls, data, length }: JavaArray): void {
    const elementBytes = length * elementSize(cls.elementKind);
    this.arrayBytes += elementBytes;
    this.bytes += arraySize(elementBytes);
    if (cls.elementKind !== 'L') return;
    for (let index = 0; index < length; index++) this.reach(data[index] as Reference);
  }

  private scanObject(object: HeapObject): void {
    const { cls } = object;
    const { bytes, referenceKeys } = cls.vm.heap.allocatorOf(cls);
    this.bytes += bytes;
    const strength = strengthOf(cls);
    if (strength !== undefined) this.references[strength].push(object);
    // A reference's referent is its first field.
    for (let at = strength === undefined ? 0 : 1; at < referenceKeys.length; at++)
      this.reach(object[referenceKeys[at]] as Reference);
  }

  /** The reachable references of a strength whose referents are not. */
  dangling(strength: Strength): HeapObject[] {
    return this.references[strength].filter(
      ({ $referent }) => $referent !== null && !this.isMarked($referent as HeapObject),
    );
  }
}
