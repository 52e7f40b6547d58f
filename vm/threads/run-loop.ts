/** Runs slices of threads until none is left that keeps the VM alive. */
import type { Value } from '../heap/values.js';
import type { Vm } from '../vm.js';
import { allNonDaemonsAreHopeless } from './deadlock.js';
import { type JavaThread, Unwinding } from './java-thread.js';
import { NANOS_PER_MILLI } from './virtual-clock.js';

export type LoopEnd = 'finished' | 'deadlock' | 'stopped';

/** How many Java frames go on the JavaScript stack before they are moved to the heap. */
const FRAMES_PER_SPILL = 1000;
/** While only daemons run, their every so-manieth slice looks for a cycle among the others. */
const SLICES_PER_CYCLE_CHECK = 256;
/**
 * A periodic daemon could wake a thread that waits for no lock, but cannot be proven to. The wait
 * is a deadlock once time has jumped this often and this far with no non-daemon thread running.
 */
const PATIENCE = { jumps: 100_000, nanos: 600e9 };
const MAX_REAL_WAIT_MILLIS = 100;

/** Resumes the thread's frames, innermost first, until it suspends or has none left. */
function runSlice(thread: JavaThread): void {
  const { suspended, unwound } = thread;
  let result: Value = null;
  for (let frame = suspended.pop(); frame !== undefined; frame = suspended.pop()) {
    thread.setDepthLimit(Math.min(thread.maxDepth, frame.place.depth + FRAMES_PER_SPILL));
    result = frame.resume(thread, result);
    if (thread.unwinding !== Unwinding.Suspending) continue;
    for (let outer = unwound.pop(); outer !== undefined; outer = unwound.pop())
      suspended.push(outer);
    thread.unwinding = Unwinding.None;
    if (!thread.spilling) return;
    thread.spilling = false;
  }
  thread.vm.threads.remove(thread);
}

export class RunLoop {
  /** What has happened since a non-daemon thread was last active. */
  private idle = { slices: 0, jumps: 0, nanos: 0 };

  constructor(private readonly vm: Vm) {}

  run(): LoopEnd {
    const { threads, host } = this.vm;
    while (threads.nonDaemonCount > 0) {
      if (host.stopRequested()) return 'stopped';
      threads.wakeDueTimers();
      this.deliverInput();
      if (this.isDeadlocked()) return 'deadlock';
      if (threads.runnable.length === 0) {
        this.passTime();
        continue;
      }
      const thread = threads.beginSlice();
      runSlice(thread);
      threads.endSlice(thread);
      if (!thread.daemon && this.idle.slices > 0) this.idle = { slices: 0, jumps: 0, nanos: 0 };
    }
    return 'finished';
  }

  private deliverInput(): void {
    const { threads, stdin } = this.vm;
    if (threads.awaitingInput.size === 0 || !stdin.isReady()) return;
    for (const thread of threads.awaitingInput) threads.wake(thread);
  }

  private isDeadlocked(): boolean {
    const { activeNonDaemonCount, runnable, awaitingInput, timers, live } = this.vm.threads;
    if (activeNonDaemonCount > 0) return false;
    const isStill = runnable.length === 0 && awaitingInput.size === 0;
    if (isStill && timers.programCount === 0) return true;
    if (this.idle.jumps >= PATIENCE.jumps && this.idle.nanos >= PATIENCE.nanos) return true;
    const isDue =
      ++this.idle.slices % SLICES_PER_CYCLE_CHECK === 0 || (runnable.length === 0 && !isStill);
    return isDue && allNonDaemonsAreHopeless(live);
  }

  /** Jumps to the next timer. While a thread waits for real input, time passes at its real pace. */
  private passTime(): void {
    const { threads, host } = this.vm;
    const { clock } = threads;
    const untilTimer = (threads.timers.next?.deadline ?? Infinity) - clock.now;
    if (threads.awaitingInput.size > 0) {
      const nanos = Math.min(untilTimer, MAX_REAL_WAIT_MILLIS * NANOS_PER_MILLI);
      host.waitForEvent(nanos / NANOS_PER_MILLI);
      if (!this.vm.stdin.isReady()) clock.now += nanos;
      return;
    }
    clock.now = (threads.timers.next as JavaThread).deadline;
    if (threads.activeNonDaemonCount > 0) return;
    this.idle.jumps++;
    this.idle.nanos += untilTimer;
  }
}
