/** Turns each kind of Java synchronization into the acquires and releases that detectors see. */
import type { Detector } from '../events/detector.js';
import type { ElementChecks } from '../filters/span/element-checks.js';
import type { Epochs } from '../events/epochs.js';
import { HeldLock, withoutLock } from '../events/held-locks.js';
import { type Holder, SyncVariable } from '../events/holder.js';
import type { Listeners } from '../events/listener.js';
import { Mode } from '../events/mode.js';
import { orders } from '../policy/ownership.js';
import type { Place } from '../events/place.js';
import type { QuietCall, ThreadRecord } from '../events/thread-record.js';

function knownVariable({ header }: Holder, index: number): SyncVariable | undefined {
  if (header === null) return undefined;
  if (header.firstIndex === index) return header.firstVolatile;
  return header.secondIndex === index ? header.secondVolatile : header.volatiles?.[index];
}

function addVariable(holder: Holder, index: number): SyncVariable {
  const notes = holder.notes();
  const variable = new SyncVariable('volatile', holder, index);
  if (notes.firstIndex < 0) {
    notes.firstIndex = index;
    notes.firstVolatile = variable;
  } else if (notes.secondIndex < 0) {
    notes.secondIndex = index;
    notes.secondVolatile = variable;
  } else {
    (notes.volatiles ??= [])[index] = variable;
  }
  return variable;
}

function variableOf(holder: Holder, index: number): SyncVariable {
  return knownVariable(holder, index) ?? addVariable(holder, index);
}

export class Synchronization {
  constructor(
    private readonly epochs: Epochs,
    private readonly detector: Detector,
    private readonly elements: ElementChecks,
    private readonly enabled: boolean,
    readonly listeners: Listeners | null,
  ) {}

  fork(parent: ThreadRecord | null, child: ThreadRecord, place: Place | null): void {
    this.elements.closeSweeps();
    child.startedBy = parent;
    child.startedAt = place;
    this.epochs.register(child);
    this.detector.fork(parent, child);
    child.history.add(child.epoch, 'begin', parent);
    if (parent === null) return;
    parent.history.add(parent.epoch, 'fork', child);
    this.epochs.advance(parent);
  }

  join(thread: ThreadRecord, ended: ThreadRecord): void {
    this.elements.closeSweeps();
    thread.history.add(thread.epoch, 'join', ended);
    this.detector.join(thread, ended);
  }

  acquire(thread: ThreadRecord, variable: SyncVariable): void {
    if (!variable.released) return this.listeners?.foundUnreleased(thread, variable);
    this.elements.closeSweeps();
    if (thread.withholds(variable)) this.noteWithheld(thread, variable);
    thread.history.add(thread.epoch, 'acquire', variable);
    this.detector.acquire(thread, variable);
  }

  release(thread: ThreadRecord, variable: SyncVariable): void {
    if (!this.enabled) return;
    this.elements.closeSweeps();
    variable.released = true;
    variable.releasedAt = thread.epoch;
    thread.history.add(thread.epoch, 'release', variable);
    this.detector.release(thread, variable);
    this.epochs.advance(thread);
  }

  /** The thread enters a quiet call, or with null leaves it. */
  setQuietCall(thread: ThreadRecord, call: QuietCall | null): void {
    // An access that was ordered only inside the call must not stand for a later one.
    this.endSpan(thread);
    thread.knownFreeze = 0;
    thread.quietCall = call;
    this.listeners?.quieted(thread);
  }

  /** The thread's quiet call has told it something after all. A release there passes on all that was withheld. */
  learnWithheld(thread: ThreadRecord): void {
    if (thread.quietCall === null) return;
    const message = new SyncVariable('message', null);
    this.release(thread, message);
    this.acquire(thread, message);
  }

  /** In place of an acquire, for a method whose role is quiet. */
  overlook(thread: ThreadRecord, variable: SyncVariable): void {
    if (variable.released && this.noteWithheld(thread, variable))
      this.listeners?.overlooked(thread, variable);
  }

  /** What was dropped in a sole thread's span must stand for no later access. */
  setSole(thread: ThreadRecord, isSole: boolean): void {
    this.endSpan(thread);
    thread.isSole = isSole;
  }

  /** Starts a new epoch without releasing anything. */
  endSpan(thread: ThreadRecord): void {
    this.elements.closeSweeps();
    this.epochs.advance(thread);
  }

  /** Records a lock for reports. Its ordering comes from `acquire` and `release`. */
  locked(thread: ThreadRecord, lock: Holder, mode: HeldLock['mode']): void {
    this.elements.closeSweeps();
    thread.locks = new HeldLock(lock, mode, thread.locks, thread.lockingAt);
    if (typeof mode === 'string') this.listeners?.locked(thread, lock, mode);
  }

  unlocked(thread: ThreadRecord, lock: Holder, mode: HeldLock['mode']): void {
    this.elements.closeSweeps();
    const before = thread.locks;
    thread.locks = withoutLock(before, lock, mode);
    if (typeof mode === 'string' && thread.locks !== before)
      this.listeners?.unlocked(thread, lock, mode);
  }

  /** A volatile or acquire read, by code running in `mode`. */
  volatileRead(thread: ThreadRecord, holder: Holder, index: number, mode: Mode): void {
    if (!mode.orders) return;
    const variable =
      this.listeners === null ? knownVariable(holder, index) : variableOf(holder, index);
    if (variable === undefined) return;
    if (mode === Mode.quiet) return this.overlook(thread, variable);
    this.acquire(thread, variable);
    if (variable.fences !== null) this.acquireFencesOf(thread, variable);
  }

  /** A volatile or release write, by code running in `mode`. */
  volatileWrite(thread: ThreadRecord, holder: Holder, index: number, mode: Mode): void {
    if (this.enabled && orders(mode, holder)) this.release(thread, variableOf(holder, index));
  }

  /**
   * Fences order as in C++: a release fence, then an opaque write, read by an opaque read, then an
   * acquire fence. Either half may be an ordinary release or acquire access instead.
   */
  releaseFence(thread: ThreadRecord): void {
    thread.releaseFence = new SyncVariable('fence', null);
    this.release(thread, thread.releaseFence);
  }

  opaqueWrite(thread: ThreadRecord, holder: Holder, index: number): void {
    if (thread.releaseFence === null) return;
    const variable = variableOf(holder, index);
    (variable.fences ??= new Map()).set(thread.id, thread.releaseFence);
  }

  opaqueRead(thread: ThreadRecord, holder: Holder, index: number): void {
    const variable = knownVariable(holder, index);
    if (variable !== undefined) (thread.opaqueReads ??= new Set()).add(variable);
  }

  acquireFence(thread: ThreadRecord): void {
    for (const variable of thread.opaqueReads ?? []) {
      this.acquire(thread, variable);
      this.acquireFencesOf(thread, variable);
    }
    thread.opaqueReads = null;
  }

  /** Returns false if the release was the thread's own. */
  private noteWithheld(thread: ThreadRecord, variable: SyncVariable): boolean {
    const { releasedAt: epoch } = variable;
    const releaser = this.epochs.threadOf(epoch);
    if (releaser === thread) return false;
    const known = (thread.withheldFrom ??= new Map()).get(releaser);
    if (known === undefined || known.epoch < epoch)
      thread.withheldFrom.set(releaser, { epoch, variable, call: thread.quietCall });
    return true;
  }

  private acquireFencesOf(thread: ThreadRecord, variable: SyncVariable): void {
    for (const fence of variable.fences?.values() ?? []) this.acquire(thread, fence);
  }
}
