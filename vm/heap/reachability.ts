/** Finds what the program can still reach, without going through reference objects. */
import type { Vm } from '../vm.js';
import { HeapObject } from './heap-object.js';
import { elementSize, JavaArray } from './java-array.js';
import { LargeSet } from './large-set.js';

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

  mark(roots: Iterable<unknown>): void {
    const pending = [...roots].filter((root) => root instanceof HeapObject);
    for (let object = pending.pop(); object !== undefined; object = pending.pop()) {
      if (this.marked.has(object)) continue;
      this.marked.add(object);
      if (object instanceof JavaArray)
        this.arrayBytes += object.length * elementSize(object.cls.elementKind);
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

  /** The reachable references of a strength whose referents are not. */
  dangling(strength: Strength): HeapObject[] {
    return this.references[strength].filter(
      ({ $referent }) => $referent !== null && !this.marked.has($referent as HeapObject),
    );
  }
}
