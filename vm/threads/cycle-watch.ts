/**
 * Finds the deadlocks that the rest of the program may outlive. A cycle of waits that nothing can
 * break is told to the host as it closes. Any other is told if it is still there at the end.
 */
import type { HeldLock } from '../../instrumentation/events/held-locks.js';
import type { Site } from '../../instrumentation/events/place.js';
import type { Vm } from '../vm.js';
import { allNonDaemonsAreHopeless, describeWait } from './deadlock.js';
import type { JavaThread } from './java-thread.js';
import { NANOS_PER_MILLI } from './virtual-clock.js';
import { awaitedBy, canBeFreed, cycleThrough } from './waits-for.js';

/** A program that a cycle brings to a halt mostly gets there in this much virtual time. */
const SETTLING_NANOS = 10 * NANOS_PER_MILLI;

/** The blocked threads that others wait for. No other can be in a cycle. */
function candidatesAmong(threads: Iterable<JavaThread>): JavaThread[] {
  const awaited = new Set([...threads].flatMap(awaitedBy));
  return [...awaited].filter(({ wait }) => wait !== null).sort((a, b) => a.id - b.id);
}

export class CycleWatch {
  /** The threads of the cycles that have been told. */
  private readonly lost = new Set<JavaThread>();
  private readonly awaitedInitializers = new Set<JavaThread>();
  /** What each thread held when a timed attempt of its was last part of a cycle. */
  private readonly heldInAttempt = new WeakMap<JavaThread, HeldLock | null>();
  /** The timed attempts after which a thread has let its locks go. Their cycles come and go by design. */
  private readonly backOffs = new Set<Site | null>();
  private outlivedAt = Infinity;

  constructor(private readonly vm: Vm) {}

  /** After each slice. A cycle can close only as one of its threads blocks. */
  sliceEnded(thread: JavaThread): void {
    const { wait } = thread;
    if (wait === null) return;
    if (wait.kind === 'class-initialization') this.awaitedInitializers.add(wait.initializer);
    if (!this.holdsAnything(thread)) return;
    const cycle = cycleThrough(thread, () => true);
    if (cycle === undefined) return;
    const unbreakable = cycleThrough(thread, (each) => !canBeFreed(each));
    if (unbreakable === undefined) this.noteAttempts(cycle);
    else this.tell(unbreakable);
  }

  /** Before each slice. Tells the host once it is plain that the program goes on without the cycles. */
  checkOutlived(): void {
    if (this.outlivedAt === Infinity) return;
    const { clock, live } = this.vm.threads;
    if (clock.now < this.outlivedAt || allNonDaemonsAreHopeless(live)) return;
    this.outlivedAt = Infinity;
    this.vm.host.cyclesOutlived?.();
  }

  programEnded(): void {
    const lasts = ({ deadline, waitPlace }: JavaThread): boolean =>
      deadline === Infinity || !this.backOffs.has(waitPlace.blamed.site);
    for (const thread of candidatesAmong(this.vm.threads.live)) {
      const cycle = this.lost.has(thread) ? undefined : cycleThrough(thread, lasts);
      if (cycle !== undefined) this.tell(cycle);
    }
  }

  private holdsAnything(thread: JavaThread): boolean {
    const { locks, silentMonitors } = thread;
    return locks !== null || silentMonitors.length > 0 || this.awaitedInitializers.has(thread);
  }

  private noteAttempts(cycle: readonly JavaThread[]): void {
    for (const thread of cycle.filter(({ deadline }) => deadline !== Infinity)) {
      const before = this.heldInAttempt.get(thread);
      if (before !== undefined && before !== thread.locks)
        this.backOffs.add(thread.waitPlace.blamed.site);
      this.heldInAttempt.set(thread, thread.locks);
    }
  }

  /** A thread in `lock` wakes at an interrupt and blocks again, which is no new cycle. */
  private tell(cycle: readonly JavaThread[]): void {
    if (cycle.every((thread) => this.lost.has(thread))) return;
    for (const thread of cycle) this.lost.add(thread);
    const records = cycle.map((thread, at) => {
      return { ...describeWait(thread), heldBy: cycle[(at + 1) % cycle.length] };
    });
    this.vm.host.cycleClosed?.(records.sort((a, b) => a.thread.id - b.thread.id));
    this.outlivedAt = Math.min(this.outlivedAt, this.vm.threads.clock.now + SETTLING_NANOS);
  }
}
