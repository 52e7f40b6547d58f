/** Entering, leaving, waiting on and notifying monitors (JLS 17.1 and 17.2). */
import { Mode } from '../../instrumentation/events/mode.js';
import { orders } from '../../instrumentation/policy/ownership.js';
import type { Place } from '../../instrumentation/events/place.js';
import type { HeapObject } from '../heap/heap-object.js';
import { JavaError } from '../java-error.js';
import { type Env, type Task, whenResumed } from '../task.js';
import type { Vm } from '../vm.js';
import { throwIfInterrupted } from './interrupts.js';
import type { JavaThread } from './java-thread.js';
import { type Monitor, monitorOf } from './monitor.js';
import { append, remove } from './thread-list.js';

export function notOwner(): JavaError {
  return new JavaError('java/lang/IllegalMonitorStateException', 'current thread is not owner');
}

export class Monitors {
  constructor(private readonly vm: Vm) {}

  /** Enters unless another thread holds the monitor. */
  tryEnter(thread: JavaThread, object: HeapObject, mode: Mode): boolean {
    const monitor = monitorOf(object);
    if (monitor.owner === null) {
      monitor.heldByTool = mode === Mode.tool && !orders(mode, object);
      this.take(thread, monitor, !orders(mode, object));
    } else if (monitor.owner !== thread) {
      return false;
    }
    monitor.entries++;
    return true;
  }

  /** Suspends a thread for which `tryEnter` failed. It tries again when it is woken. */
  awaitEntry(thread: JavaThread, object: HeapObject, place: Place): void {
    (monitorOf(object).blocked ??= []).push(thread);
    this.vm.threads.block(thread, place, { kind: 'monitor', target: object });
  }

  /** The thread will not take the monitor that it may have been woken for, so another one must. */
  declineOffer({ offeredMonitor }: JavaThread): void {
    if (offeredMonitor === null) return;
    const { owner, blocked } = monitorOf(offeredMonitor);
    if (owner === null && blocked !== null && blocked.length > 0)
      this.vm.threads.offerMonitor(blocked);
  }

  /** Returns false if the thread does not hold the monitor. */
  exit(thread: JavaThread, object: HeapObject): boolean {
    const monitor = monitorOf(object);
    if (monitor.owner !== thread) return false;
    if (--monitor.entries === 0) this.give(thread, monitor);
    return true;
  }

  /** Runs a task of the VM's own inside a monitor. */
  *holding<T>({ thread, place }: Env, object: HeapObject, task: Task<T>): Task<T> {
    thread.lockingAt = place;
    while (!this.tryEnter(thread, object, place.mode)) yield this.awaitEntry(thread, object, place);
    try {
      return yield* task;
    } finally {
      this.exit(thread, object);
    }
  }

  /** Application code is about to run: the locks that the JDK holds around it do order that code. */
  unsilence(thread: JavaThread): void {
    for (const monitor of thread.silentMonitors.splice(0)) {
      monitor.silent = false;
      this.vm.sync.locked(thread, monitor.object, 'monitor');
    }
    thread.setDepthLimit(thread.depthLimit);
  }

  wait(env: Env, object: HeapObject, nanos: number): void {
    const { thread, place } = env;
    const monitor = this.owned(thread, object);
    throwIfInterrupted(thread);
    const { entries, silent } = monitor;
    const waiting = (monitor.waiting ??= []);
    monitor.entries = 0;
    if (!silent) this.vm.sync.listeners?.waits(thread);
    this.give(thread, monitor);
    append(waiting, thread);
    this.vm.threads.block(thread, place, { kind: 'notify', target: object }, nanos);
    whenResumed(env, () => {
      const wasNotified = !remove(waiting, thread);
      this.onceFree(env, object, () => {
        thread.lockingAt = place;
        this.take(thread, monitor, silent);
        monitor.entries = entries;
        // A thread that was both notified and interrupted returns, so the notification is not lost.
        if (!wasNotified) throwIfInterrupted(thread);
      });
    });
  }

  notify(thread: JavaThread, object: HeapObject, all: boolean): void {
    const monitor = this.owned(thread, object);
    const { waiting } = monitor;
    while (waiting !== null && waiting.length > 0) {
      const waiter = all ? (waiting.pop() as JavaThread) : this.vm.threads.take('notify', waiting);
      if (!monitor.silent) this.vm.sync.listeners?.notified(thread, waiter);
      // A waiter that has timed out or been interrupted is runnable already.
      if (waiter.wait !== null) {
        this.vm.threads.rewait(waiter, { kind: 'monitor', target: object });
        (monitor.blocked ??= []).push(waiter);
      }
      if (!all) return;
    }
  }

  private onceFree(env: Env, object: HeapObject, rest: () => void): void {
    if (monitorOf(object).owner === null) return rest();
    this.awaitEntry(env.thread, object, env.place);
    whenResumed(env, () => this.onceFree(env, object, rest));
  }

  private owned(thread: JavaThread, object: HeapObject): Monitor {
    const monitor = monitorOf(object);
    if (monitor.owner !== thread) throw notOwner();
    // Waiting and notifying make the monitor a channel: see `lock-or-message.ts`.
    monitor.isLock = false;
    return monitor;
  }

  /** Even a silent entry acquires: an earlier holder may have run application code inside. */
  private take(thread: JavaThread, monitor: Monitor, silent: boolean): void {
    monitor.owner = thread;
    monitor.silent = silent;
    monitor.takenAt = thread.epoch;
    this.vm.sync.acquire(thread, monitor);
    if (silent) {
      thread.silentMonitors.push(monitor);
      thread.setDepthLimit(thread.depthLimit);
    } else {
      this.vm.sync.locked(thread, monitor.object, 'monitor');
    }
  }

  private give(thread: JavaThread, monitor: Monitor): void {
    monitor.owner = null;
    if (monitor.silent) {
      thread.silentMonitors.splice(thread.silentMonitors.lastIndexOf(monitor), 1);
      thread.setDepthLimit(thread.depthLimit);
    } else {
      this.vm.sync.unlocked(thread, monitor.object, 'monitor');
      // A tool's lock guards the program's code only if that writes: a matcher that calls `equals` does not.
      if (!monitor.heldByTool || thread.lastWriteEpoch >= monitor.takenAt)
        this.vm.sync.release(thread, monitor);
    }
    const { blocked } = monitor;
    if (blocked !== null && blocked.length > 0) this.vm.threads.offerMonitor(blocked);
  }
}
