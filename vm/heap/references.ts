/**
 * Clears references and queues finalizers. V8's collector must not steer the program, so
 * reachability is worked out here, at `System.gc()` and after set amounts of work and allocation.
 */
import { SyncVariable } from '../../instrumentation/events/holder.js';
import type { JavaClass } from '../loading/java-class.js';
import { andThen, callStatic, type Env, type Task } from '../task.js';
import type { JavaThread } from '../threads/java-thread.js';
import type { Vm } from '../vm.js';
import type { HeapObject } from './heap-object.js';
import { HeapUsage } from './heap-usage.js';
import { HoardWatch } from './hoard-watch.js';
import { Reachability, rootsOf } from './reachability.js';
import type { Reference } from './values.js';

/** The least between two collections. Both grow with the heap, so that walking it stays a small cost. */
const INTERVAL = { work: 1e8, workPerObject: 2000, bytes: 2 ** 27 };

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
  private next = { work: INTERVAL.work, bytes: INTERVAL.bytes };
  /** What only soft references kept at the last collection. */
  private softBytes = 0;
  private readonly hoardWatch = new HoardWatch();
  private handler: JavaThread | null = null;
  /** All that was done with an object happens before its finalizer or cleaner runs. */
  private readonly collections = new SyncVariable('collection', null);

  constructor(private readonly vm: Vm) {}

  pin<T extends Reference>(object: T): T {
    this.pinned.add(object);
    return object;
  }

  /** Called between slices. The JDK's reference handler thread does the work. */
  collectIfDue(): void {
    const { allocatedBytes, maxBytes } = this.vm.heap;
    if (this.hoardWatch.suspects(allocatedBytes, maxBytes)) this.refuseHoard();
    if (this.isDue()) this.wakeHandler();
  }

  /** Otherwise a collection that is nearly due would come in every schedule of a search. */
  postponeCollection(): void {
    const { threads, heap } = this.vm;
    this.next = {
      work: this.next.work + threads.clock.work,
      bytes: this.next.bytes + heap.largeBytes,
    };
  }

  /** The size of what is strongly or softly reachable. It clears nothing. */
  countReachable(): number {
    const reachability = new Reachability();
    reachability.mark(this.roots(true));
    reachability.markSoftly();
    return reachability.bytes;
  }

  /** Changes nothing unless the program keeps more than the heap holds. Its soft references go first. */
  private refuseHoard(): void {
    const { heap } = this.vm;
    const reachability = new Reachability();
    reachability.mark(this.roots(true));
    const { bytes, arrayBytes } = reachability;
    const soft = reachability.dangling('soft');
    reachability.markSoftly();
    this.hoardWatch.noteCount(reachability.bytes);
    if (reachability.bytes <= heap.maxBytes) return;
    heap.noteSurvivors(bytes, arrayBytes);
    this.vm.service(HeapUsage).noteCollection(bytes, false);
    if (soft.length > 0) this.announce(this.clear(soft));
  }

  /**
   * A collection that the program did not ask for ignores dead locals, as compiled code does, and
   * so is the same in both tiers. `System.gc()` keeps those that it sees, as programs expect of `java`.
   */
  *collect(env: Env, isAskedFor = true): Task<void> {
    yield env.thread.suspend();
    const reachability = new Reachability();
    reachability.mark(this.roots(!isAskedFor));
    const { heap } = this.vm;
    heap.noteSurvivors(reachability.bytes, reachability.arrayBytes);
    const soft = this.settleSoftReferences(reachability);
    this.vm.service(HeapUsage).noteCollection(reachability.bytes, isAskedFor);
    this.scheduleNext(reachability);
    const weak = this.clear(reachability.dangling('weak'));
    const doomed = [...this.finalizable].filter((object) => !reachability.isMarked(object));
    for (const object of doomed) this.finalizable.delete(object);
    reachability.mark(doomed);
    const cleared = soft.concat(weak, this.clear(reachability.dangling('phantom')));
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

  *awaitPending(env: Env): Task<void> {
    const { thread, place } = env;
    this.handler = thread;
    while (!this.hasPending() && this.isDue()) yield* this.collect(env, false);
    if (this.hasPending()) return;
    this.vm.threads.block(thread, place, { kind: 'sleep' });
    andThen(env, null, () => this.awaitPending(env));
  }

  private roots(liveOnly: boolean): unknown[] {
    return [...this.pinned, this.pending, ...rootsOf(this.vm, liveOnly)];
  }

  private isDue(): boolean {
    return (
      this.vm.threads.clock.work >= this.next.work || this.vm.heap.largeBytes >= this.next.bytes
    );
  }

  private scheduleNext({ count }: Reachability): void {
    const { threads, heap } = this.vm;
    const work = Math.max(INTERVAL.work, count * INTERVAL.workPerObject);
    this.next = {
      work: threads.clock.work + work,
      bytes: heap.largeBytes + Math.max(INTERVAL.bytes, Math.min(work, heap.maxBytes / 2)),
    };
  }

  /** Soft references are cleared once arrays fill half the heap, or objects all of it. Until then they count as strong. */
  private settleSoftReferences(reachability: Reachability): HeapObject[] {
    for (
      let soft = reachability.dangling('soft');
      soft.length > 0;
      soft = reachability.dangling('soft')
    ) {
      const { isOverfull, maxBytes } = this.vm.heap;
      const isHalfFull = reachability.arrayBytes + this.softBytes > maxBytes / 2;
      if (isHalfFull || isOverfull) {
        this.softBytes = 0;
        return this.clear(soft);
      }
      const before = reachability.arrayBytes;
      reachability.mark(soft.map((reference) => reference.$referent));
      this.softBytes = reachability.arrayBytes - before;
    }
    return [];
  }

  private wakeHandler(): void {
    if (this.handler?.wait?.kind === 'sleep') this.vm.threads.wake(this.handler);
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
    this.wakeHandler();
  }
}
