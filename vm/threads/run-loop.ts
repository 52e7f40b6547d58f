/** Runs slices of threads until none is left that keeps the VM alive. */
import type { Value } from '../heap/values.js';
import { sleep } from '../os/sleep.js';
import { StrandedTests } from '../testing/stranded-tests.js';
import { isTestStuckBesideTool } from '../testing/tool-threads.js';
import type { Vm } from '../vm.js';
import { CycleWatch } from './cycle-watch.js';
import { allNonDaemonsAreHopeless } from './deadlock.js';
import type { EventSource } from './io-waits.js';
import { type JavaThread, Unwinding } from './java-thread.js';
import { awaitResume, deliverStop } from './stop-and-suspend.js';
import { NANOS_PER_MILLI } from './virtual-clock.js';

export type LoopEnd = 'finished' | 'deadlock' | 'stopped';

/** A search's say in the loop. It leaves the loop by throwing. */
export interface LoopWatch {
  /** Every thread is suspended. */
  beforeSlice(): void;
  /** No thread can go on. Returns true if it has changed that. */
  breakDeadlock?(): boolean;
}

interface IdleTime {
  slices: number;
  jumps: number;
  nanos: number;
  fewestThreads: number;
}

/** How many Java frames go on the JavaScript stack before they are moved to the heap. */
const FRAMES_PER_SPILL = 1000;
/** While only daemons run, their every so-manieth slice looks for a cycle among the others. */
const SLICES_PER_CYCLE_CHECK = 256;
/**
 * A periodic daemon could wake a thread that waits for no lock, but cannot be proven to. The wait
 * is a deadlock once time has jumped this often and this far with no non-daemon thread running.
 */
const PATIENCE = { jumps: 100_000, nanos: 600e9 };
/** One source is slept on at a time, so the others and a stop request wait this long at most. */
const MAX_REAL_WAIT_NANOS = 20 * NANOS_PER_MILLI;

const NOTHING: Pick<EventSource, 'awaitEvent'> = {
  awaitEvent(milliseconds) {
    sleep(milliseconds);
    return false;
  },
};

/** Resumes the thread's frames, innermost first, until it suspends or has none left. */
function runSlice(thread: JavaThread): void {
  const { suspended, unwound } = thread;
  let result: Value = null;
  for (let frame = suspended.pop(); frame !== undefined; frame = suspended.pop()) {
    thread.setDepthLimit(Math.min(thread.maxDepth, frame.place.depth + FRAMES_PER_SPILL));
    if (thread.pendingStop !== null) deliverStop(thread, frame);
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

function noIdleTime(): IdleTime {
  return { slices: 0, jumps: 0, nanos: 0, fewestThreads: Infinity };
}

export class RunLoop {
  /** What has happened since a non-daemon thread was last active. */
  private idle = noIdleTime();

  constructor(
    private readonly vm: Vm,
    private readonly cycles = new CycleWatch(vm),
    private readonly watch?: LoopWatch,
  ) {}

  run(): LoopEnd {
    const { threads, host } = this.vm;
    const stranded = this.vm.service(StrandedTests);
    while (threads.nonDaemonCount > 0) {
      if (host.stopRequested()) return 'stopped';
      threads.wakeDueTimers();
      this.vm.references.collectIfDue();
      for (const source of threads.io.sources) source.deliver();
      stranded.abortOverdue();
      this.watch?.beforeSlice();
      if (this.isDeadlocked() && !stranded.abortStuck() && !this.watch?.breakDeadlock?.())
        return 'deadlock';
      this.cycles.checkOutlived();
      if (threads.runnable.length === 0) {
        this.passTime();
        continue;
      }
      const thread = threads.beginSlice();
      if (thread.awaitsResume) awaitResume(thread);
      else runSlice(thread);
      threads.endSlice(thread);
      this.cycles.sliceEnded(thread);
      if (!thread.daemon && this.idle.slices > 0) this.idle = noIdleTime();
    }
    return 'finished';
  }

  private isDeadlocked(): boolean {
    const { activeNonDaemonCount, runnable, io, timers, live } = this.vm.threads;
    if (runnable.length === 0 && io.isAnyoneWaiting && isTestStuckBesideTool(this.vm)) return true;
    if (activeNonDaemonCount > 0) return false;
    const isStill = runnable.length === 0 && timers.programCount === 0;
    const isPatienceOver = this.idle.jumps >= PATIENCE.jumps && this.idle.nanos >= PATIENCE.nanos;
    if ((isStill || isPatienceOver) && !io.canBeWokenFromOutside()) return true;
    const isDue =
      ++this.idle.slices % SLICES_PER_CYCLE_CHECK === 0 ||
      (runnable.length === 0 && io.isAnyoneWaiting);
    return isDue && allNonDaemonsAreHopeless(live);
  }

  /** Jumps to the next timer. While something outside is at work, time passes at its real pace. */
  private passTime(): void {
    const { clock, timers, io } = this.vm.threads;
    const untilTimer = (timers.next?.deadline ?? Infinity) - clock.now;
    const source = io.sources.findLast((each) => each.needsRealTime());
    if (source === undefined && clock.canJump() && untilTimer !== Infinity) this.jump(untilTimer);
    else this.sleep(source, Math.min(untilTimer, MAX_REAL_WAIT_NANOS));
  }

  /** Unless something arrives, exactly `nanos` pass: the host's timing does not reach the program. */
  private sleep(source: EventSource | undefined, nanos: number): void {
    const start = process.hrtime.bigint();
    const hasArrived = (source ?? NOTHING).awaitEvent(nanos / NANOS_PER_MILLI);
    const passed = hasArrived ? Math.min(nanos, Number(process.hrtime.bigint() - start)) : nanos;
    this.vm.threads.clock.advance(passed);
  }

  private jump(nanos: number): void {
    const { clock, timers, activeNonDaemonCount, live } = this.vm.threads;
    clock.now = (timers.next as JavaThread).deadline;
    if (activeNonDaemonCount > 0) return;
    // Daemons that end one after the other, as virtual threads do, are getting somewhere.
    if (live.size < this.idle.fewestThreads)
      this.idle = { ...this.idle, jumps: 0, nanos: 0, fewestThreads: live.size };
    this.idle.jumps++;
    this.idle.nanos += nanos;
  }
}
