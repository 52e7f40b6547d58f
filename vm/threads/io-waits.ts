/** Threads that wait for input or output, and the parts of the real world that can end their waits. */
import type { Env, Task } from '../task.js';
import type { JavaThread } from './java-thread.js';
import type { Threads } from './threads.js';

/** Something that a thread can wait on. */
export interface Watchable {
  /** Each is called whenever its state may have changed. */
  readonly watchers: Set<() => void>;
  /** Whether anything but the program's own threads can change its state. */
  reachesOutside(): boolean;
}

/** A part of the real world. */
export interface EventSource {
  /** Hands on what has arrived. */
  deliver(): void;
  /** Whether something outside may be at work, so that time must not jump past it. */
  needsRealTime(): boolean;
  /** Sleeps in real time for at most this long. Returns true if something has arrived. */
  awaitEvent(milliseconds: number): boolean;
}

export type WaitEnd = 'ready' | 'timeout' | 'interrupted';

export function notifyWatchers({ watchers }: Pick<Watchable, 'watchers'>): void {
  for (const watcher of watchers) watcher();
}

export class IoWaits {
  /** Each adds itself when the program first uses it. */
  readonly sources: EventSource[] = [];
  private readonly waiters = new Map<JavaThread, Watchable>();
  private readonly interrupted = new Set<JavaThread>();

  constructor(private readonly threads: Threads) {}

  get isAnyoneWaiting(): boolean {
    return this.waiters.size > 0;
  }

  canBeWokenFromOutside(): boolean {
    for (const target of this.waiters.values()) {
      if (target.reachesOutside()) return true;
    }
    return false;
  }

  waitsOnOutside(thread: JavaThread): boolean {
    return this.waiters.get(thread)?.reachesOutside() ?? false;
  }

  /** Blocks the calling thread, and no other, until `isReady` or until `nanos` have passed. */
  *until(env: Env, target: Watchable, isReady: () => boolean, nanos = Infinity): Task<WaitEnd> {
    const { clock } = this.threads;
    const deadline = clock.settle(env.thread) + nanos;
    while (!isReady()) {
      const remaining = deadline - clock.settle(env.thread);
      if (remaining <= 0) return 'timeout';
      yield* this.block(env, target, isReady, remaining);
      if (this.interrupted.delete(env.thread)) return 'interrupted';
    }
    return 'ready';
  }

  forget(thread: JavaThread): void {
    this.waiters.delete(thread);
  }

  /** Nothing more is delivered from them, until the program uses them again. */
  forgetSources(): void {
    this.sources.length = 0;
  }

  /** Ends a thread's wait, as a signal ends a system call. */
  interrupt(threadId: number): void {
    for (const thread of this.waiters.keys()) {
      if (thread.id !== threadId) continue;
      this.interrupted.add(thread);
      this.wake(thread);
    }
  }

  private *block(
    { thread, place }: Env,
    target: Watchable,
    isReady: () => boolean,
    nanos: number,
  ): Task<void> {
    const watcher = (): void => void (isReady() && this.wake(thread));
    target.watchers.add(watcher);
    this.waiters.set(thread, target);
    yield this.threads.block(thread, place, { kind: 'input' }, nanos);
    this.waiters.delete(thread);
    target.watchers.delete(watcher);
  }

  private wake(thread: JavaThread): void {
    if (thread.wait !== null) this.threads.wake(thread);
  }
}
