/** Turns the pipeline's synchronization into steps. */
import type { LockMode } from '../../instrumentation/events/held-locks.js';
import type { Holder, SyncVariable } from '../../instrumentation/events/holder.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { isPartOfLock, Progress } from './progress.js';
import { type Action, type Step, SyncTarget, Target } from './step.js';

interface Hold {
  readonly thread: ThreadRecord;
  readonly isShared: boolean;
}

class LockState extends Target {
  readonly holds: Hold[] = [];
  /** Stands for what a monitor of trusted code guards, whose accesses are no events. */
  readonly hiddenData: Target | null;

  constructor({ origin: { mode } }: Holder, isMonitor: boolean) {
    super();
    this.hiddenData = isMonitor && mode.orders && !mode.checks ? new Target() : null;
  }
}

interface Probe {
  readonly state: LockState;
  readonly step: Step;
  readonly target: Target;
}

export abstract class SyncSteps extends Progress {
  /** What a thread has stored to at its end. */
  private readonly endings = new WeakMap<ThreadRecord, Target>();
  /** What a waiting thread has stored to, and a notification stores to again. */
  private readonly waiting = new Map<ThreadRecord, Target>();
  /** For each thread whose last step is one: see `probed`. */
  private readonly probes = new Map<ThreadRecord, Probe>();
  /** The last step, unless an access has come since. */
  private last: Step | null = null;

  /** `slot` is the detector's, among the states of holders and variables. */
  constructor(private readonly slot: number) {
    super();
  }

  protected abstract add(thread: ThreadRecord, action: Action, target: Target): Step;

  override acquire(thread: ThreadRecord, variable: SyncVariable): void {
    super.acquire(thread, variable);
    if (!isPartOfLock(variable)) this.step(thread, 'load', this.targetOf(variable));
    else if (variable.kind === 'volatile')
      this.probed(thread, variable.holder as Holder, variable.index);
  }

  override release(thread: ThreadRecord, variable: SyncVariable): void {
    super.release(thread, variable);
    if (isPartOfLock(variable)) return;
    const { last } = this;
    const target = this.targetOf(variable);
    if (variable.kind !== 'volatile') return this.step(thread, 'post', target);
    if (last?.action !== 'load' || last.thread !== thread || last.target !== target)
      return this.step(thread, 'store', target);
    last.action = 'update';
    target.changedIn = target.usedIn;
    last.progress = this.of(thread);
  }

  override fork(parent: ThreadRecord | null, child: ThreadRecord): void {
    super.fork(parent, child);
    if (parent !== null) this.step(child, 'load', this.stored(parent));
  }

  override ended(thread: ThreadRecord): void {
    super.ended(thread);
    this.endings.set(thread, this.stored(thread));
  }

  /** An STD trace does not say where a thread ends. */
  override join(thread: ThreadRecord, ended: ThreadRecord): void {
    this.step(thread, 'load', this.endings.get(ended) ?? this.stored(ended));
  }

  override locked(thread: ThreadRecord, lock: Holder, mode: LockMode): void {
    super.locked(thread, lock, mode);
    const isShared = mode === 'shared';
    const state = this.stateOf(lock, mode);
    if (this.probes.get(thread)?.state === state) this.dropProbe(thread);
    // The end of a read lock is seen a little late, and an STD trace shows no `wait`.
    const stale = state.holds.filter(
      (each) => each.thread !== thread && !(isShared && each.isShared),
    );
    for (const hold of stale) this.endHold(state, hold);
    state.holds.push({ thread, isShared });
    this.step(thread, isShared ? 'share' : 'lock', state);
    for (const hold of stale) this.step(hold.thread, 'load', this.stored(thread));
    if (state.hiddenData !== null) this.step(thread, 'update', state.hiddenData);
    const wait = this.waiting.get(thread);
    if (this.waiting.delete(thread)) this.step(thread, 'load', wait as Target);
  }

  override unlocked(thread: ThreadRecord, lock: Holder, mode: LockMode): void {
    super.unlocked(thread, lock, mode);
    const state = this.stateOf(lock, mode);
    const isShared = mode === 'shared';
    const hold = state.holds.findLast(
      (each) => each.thread === thread && each.isShared === isShared,
    );
    if (hold !== undefined) this.endHold(state, hold);
  }

  /** To wake as it did, the thread must find the notification between its wait and its return. */
  waits(thread: ThreadRecord): void {
    this.waiting.set(thread, this.stored(thread));
  }

  notified(thread: ThreadRecord, waiter: ThreadRecord): void {
    const wait = this.waiting.get(waiter);
    if (wait !== undefined) this.step(thread, 'store', wait);
  }

  /** The thread makes an access or a step. */
  protected goesOn(thread: ThreadRecord): void {
    this.last = null;
    if (this.probes.size > 0) this.probes.delete(thread);
  }

  /**
   * A thread that finds a lock held and goes on without it, as after a failed `tryLock`, must find it
   * held in a reordering too. So it loads what the holder stores just before, and again just after.
   */
  private probed(thread: ThreadRecord, lock: Holder, index: number): void {
    const state = lock.header?.states?.[this.slot] as LockState | undefined;
    if (!state?.holds.length || state.holds.some((each) => each.thread === thread)) return;
    // A thread that has just let go still looks at the lock's queue.
    if (!lock.fieldAt(index)?.qualifiedName.endsWith('.state')) return;
    if (this.probes.get(thread)?.state === state) this.dropProbe(thread);
    const holder = state.holds[0].thread;
    const target = this.stored(holder);
    this.step(thread, 'load', target);
    this.probes.set(thread, { state, step: this.last as Step, target });
    this.step(holder, 'store', target);
  }

  /** The thread was only waiting for the lock. Its step may have been used again by now. */
  private dropProbe(thread: ThreadRecord): void {
    const { step, target } = this.probes.get(thread) as Probe;
    if (step.target === target) step.target = new Target();
    this.probes.delete(thread);
  }

  private targetOf(variable: SyncVariable): Target {
    return (variable.states[this.slot] ??= new SyncTarget(variable)) as Target;
  }

  private stateOf(lock: Holder, mode: LockMode): LockState {
    const states = (lock.notes().states ??= []);
    return (states[this.slot] ??= new LockState(lock, mode === 'monitor')) as LockState;
  }

  private endHold(state: LockState, hold: Hold): void {
    state.holds.splice(state.holds.indexOf(hold), 1);
    this.step(hold.thread, hold.isShared ? 'unshare' : 'unlock', state);
  }

  /** Returns the new variable that the thread has stored to. */
  private stored(thread: ThreadRecord): Target {
    const target = new Target();
    this.step(thread, 'store', target);
    return target;
  }

  private step(thread: ThreadRecord, action: Action, target: Target): void {
    this.goesOn(thread);
    this.last = this.add(thread, action, target);
  }
}
