/**
 * Clears references and queues finalizers. V8's collector must not steer the program, so
 * reachability is worked out here, and only when the program calls `System.gc()`.
 */
import { SyncVariable } from '../../instrumentation/holder.js';
import type { JavaClass } from '../loading/java-class.js';
import { callStatic, type Env, type Task } from '../task.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { Vm } from '../vm.js';
import type { HeapObject } from './heap-object.js';
import { Reachability, rootsOf } from './reachability.js';
import type { Reference } from './values.js';

const FINALIZER = 'java/lang/ref/Finalizer';

/** The JDK's own few finalizers only free native resources. */
export function hasFinalizer(cls: JavaClass): boolean {
  return cls.inheritedMethod('finalize', '()V')?.owner.jdk === false;
}

export class References {
  /** Objects whose `finalize` has not been queued. Their allocators add them. */
  readonly finalizable = new Set<HeapObject>();
  /** What only the VM refers to, such as a linked call site's method handle. */
  private readonly pinned = new Set<Reference>();
  /** Cleared references that the JDK has yet to enqueue, linked by their `discovered` field. */
  private pending: Reference = null;
  private handler: JavaThread | null = null;
  /** All that was done with an object happens before its finalizer or cleaner runs. */
  private readonly collections = new SyncVariable('collection', null);

  constructor(private readonly vm: Vm) {}

  pin<T extends Reference>(object: T): T {
    this.pinned.add(object);
    return object;
  }

  *collect(env: Env): Task<void> {
    yield env.thread.suspend();
    const reachability = new Reachability();
    reachability.mark([...this.pinned, this.pending, ...rootsOf(this.vm)]);
    const cleared = this.clear(reachability.dangling('weak'));
    const doomed = [...this.finalizable].filter((object) => !reachability.marked.has(object));
    for (const object of doomed) this.finalizable.delete(object);
    reachability.mark(doomed);
    cleared.push(...this.clear(reachability.dangling('phantom')));
    for (const object of doomed) cleared.push(yield* this.finalizerOf(env.housekeeping(), object));
    if (cleared.length > 0) this.announce(cleared);
  }

  hasPending(): boolean {
    return this.pending !== null;
  }

  takePending(thread: JavaThread): Reference {
    const { pending } = this;
    this.pending = null;
    this.vm.sync.acquire(thread, this.collections);
    return pending;
  }

  *awaitPending({ thread, place }: Env): Task<void> {
    this.handler = thread;
    while (!this.hasPending()) yield this.vm.threads.block(thread, place, { kind: 'sleep' });
  }

  private clear(references: HeapObject[]): HeapObject[] {
    for (const reference of references) reference.$referent = null;
    return references;
  }

  private *finalizerOf(env: Env, object: HeapObject): Task<HeapObject> {
    yield* callStatic(env, FINALIZER, 'register(Ljava/lang/Object;)V', object);
    const finalizer = this.vm.classes.bootClass(FINALIZER).requireField('unfinalized')
      .value as HeapObject;
    finalizer.$next = finalizer;
    return finalizer;
  }

  private announce(cleared: readonly HeapObject[]): void {
    for (const reference of cleared)
      [reference.$discovered, this.pending] = [this.pending, reference];
    for (const thread of this.vm.threads.all) this.vm.sync.release(thread, this.collections);
    if (this.handler?.wait?.kind === 'sleep') this.vm.threads.wake(this.handler);
  }
}
