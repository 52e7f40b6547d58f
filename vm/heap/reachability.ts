/** Finds what the program can still reach, without going through reference objects. */
import type { Vm } from '../vm.js';
import { HeapObject } from './heap-object.js';
import { elementSize, JavaArray } from './java-array.js';
import { LargeSet } from './large-set.js';
import { arraySize } from './object-size.js';

export type Strength = 'soft' | 'weak' | 'phantom';

const STRENGTHS = new Map<string | undefined, Strength>([
  ['java/lang/ref/SoftReference', 'soft'],
  ['java/lang/ref/WeakReference', 'weak'],
  ['java/lang/ref/PhantomReference', 'phantom'],
]);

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
  readonly marked = new LargeSet<HeapObject>();
  private readonly references: Record<Strength, HeapObject[]> = { soft: [], weak: [], phantom: [] };

  /** The size of the marked arrays' elements. */
  arrayBytes = 0;
  /** The size of all that is marked: see `object-size.ts`. */
  bytes = 0;

  mark(roots: Iterable<unknown>): void {
    const pending = [...roots].filter((root) => root instanceof HeapObject);
    for (let object = pending.pop(); object !== undefined; object = pending.pop()) {
      if (this.marked.has(object)) continue;
      this.marked.add(object);
      this.count(object);
      const strength = STRENGTHS.get(object.cls.ancestry[2]?.name);
      if (strength !== undefined) this.references[strength].push(object);
      let skipped = strength === undefined ? null : object.$referent;
      for (const next of object.references()) {
        // The referent is the first field. Another field may hold the same object strongly.
        if (next === skipped) skipped = null;
        else pending.push(next);
      }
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

  private count(object: HeapObject): void {
    const { cls } = object;
    if (object instanceof JavaArray) {
      const elementBytes = object.length * elementSize(cls.elementKind);
      this.arrayBytes += elementBytes;
      this.bytes += arraySize(elementBytes);
    } else {
      this.bytes += cls.vm.heap.allocatorOf(cls).bytes;
    }
  }

  /** The reachable references of a strength whose referents are not. */
  dangling(strength: Strength): HeapObject[] {
    return this.references[strength].filter(
      ({ $referent }) => $referent !== null && !this.marked.has($referent as HeapObject),
    );
  }
}
