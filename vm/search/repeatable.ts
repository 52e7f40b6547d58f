/** What a search runs many times, each from the same state: a whole program, or the rest of one test. */
import { Edition } from '../../instrumentation/events/edition.js';
import type { TestMark } from '../../instrumentation/events/test-mark.js';
import type { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import { LaunchError } from '../java-error.js';
import type { Loader } from '../loading/loader.js';
import { endingOf, type ProgramEnd } from '../run-program.js';
import { Env, runTask, type Task } from '../task.js';
import type { Continuation, JavaThread } from '../threads/java-thread.js';
import { RandomScheduler } from '../threads/random-scheduler.js';
import { type LoopWatch, RunLoop } from '../threads/run-loop.js';
import { NANOS_PER_MILLI } from '../threads/virtual-clock.js';
import type { Vm } from '../vm.js';
import type { Checkpoint } from './checkpoint.js';
import { performChores } from './chores.js';
import type { Journal } from './journal.js';
import { unlessLivelocked } from './livelock/livelock.js';
import { LivelockWatch } from './livelock/livelock-watch.js';
import { RacyAccesses } from './racy-accesses.js';
import type { Stepper } from './stepper.js';
import type { Strategy } from './strategy.js';

/** Each time, the chores that led into the application are left out. */
const CHORE_ATTEMPTS = 3;
const SLICES_PER_LOOK_AT_CLOCK = 16;

export interface ScheduleSettings {
  /** How long threads may be held up in all, so that a timeout fires early. */
  readonly maxDelayMillis: number;
  /** For the ordinary scheduler, which finishes a very long schedule. */
  readonly tailSeed: number;
  /** Whether the strategy is asked also once all threads but one have ended. */
  readonly watchesLastThread: boolean;
  /** Where it is known, an exit with another status is a failure. */
  readonly usualStatus?: number;
}

/** How a schedule is run, in ways that do not change it. */
export interface RunTerms {
  /** By `performance.now`. A schedule that is still running then throws `OutOfTime`. */
  readonly deadline?: number;
  /** Starts from `Checkpoint.restoreUsual`. */
  readonly isHasty?: boolean;
}

export class OutOfTime {}

/** Thrown through the run loop when a thread has done what it was given. */
class Idle {}

function watching(vm: Vm, deadline: number): LoopWatch {
  const livelocks = vm.edition >= Edition.Fourth ? new LivelockWatch(vm) : undefined;
  let slices = 0;
  return {
    beforeSlice(): void {
      if (++slices % SLICES_PER_LOOK_AT_CLOCK === 0 && performance.now() > deadline)
        throw new OutOfTime();
      // A test may leave threads behind that poll.
      const livelock = vm.trial?.isOver ? undefined : livelocks?.check();
      if (livelock !== undefined) throw livelock;
    },
  };
}

export function continuationFor(
  thread: JavaThread,
  task: (env: Env) => Task<unknown>,
): Continuation {
  const env = new Env(thread, thread.vm.places.root);
  return { place: env.place, resume: () => runTask(env, task(env) as Task) };
}

export abstract class Repeatable {
  /** The chores that have been done, a list for each checkpoint after the first. */
  readonly rounds: (readonly string[])[] = [];
  protected readonly journal: Journal;
  protected readonly stepper: Stepper;
  private readonly keptChores = new Set<string>();

  constructor(
    readonly vm: Vm,
    readonly checkpoint: Checkpoint,
  ) {
    this.journal = vm.journal as Journal;
    this.stepper = vm.stepper as Stepper;
  }

  /** Whether the last schedule grew so long that the ordinary scheduler finished it. */
  get wasCutShort(): boolean {
    return !this.stepper.isActive;
  }

  /** Undefined for a whole program. */
  get within(): TestMark | undefined {
    return undefined;
  }

  /** Whether the thread is its own, and no other test's. */
  abstract owns(thread: ThreadRecord): boolean;

  get racyAccesses(): string[] {
    return [...this.stepper.racyAccesses.keys];
  }

  /** Keeps the chores that the last schedule had to do, for `doKeptChores`. */
  keepChores(): void {
    for (const chore of this.journal.chores.noted) this.keptChores.add(chore);
  }

  /** Does them once for all schedules, or as many as can be done. */
  doKeptChores(): void {
    let chores = [...this.keptChores];
    this.keptChores.clear();
    for (let attempt = 0; attempt < CHORE_ATTEMPTS && chores.length > 0; attempt++) {
      const harmful = this.doChores(chores);
      if (harmful.length === 0) return;
      chores = chores.filter((chore) => !harmful.includes(chore));
    }
  }

  /** If some would run the application, or cannot be undone, changes nothing and returns those. */
  doChores(chores: readonly string[]): readonly string[] {
    this.checkpoint.restore();
    this.checkpoint.leave();
    const harmful: string[] = [];
    const end = this.runAlone(this.beginChores(), (env) => {
      return performChores(env.housekeeping(), this.loader, chores, harmful);
    });
    if (harmful.length > 0) return harmful;
    if (end !== undefined || !this.saveState()) return chores;
    this.rounds.push(chores);
    return [];
  }

  /** From now on, threads may be switched before these accesses: see `accessKey`. */
  setRacyAccesses(keys: Iterable<string>): void {
    const [earlier, later] = [this.stepper.racyAccesses.keys, new Set(keys)];
    const changed = [...earlier, ...later].filter((key) => earlier.has(key) !== later.has(key));
    if (changed.length === 0) return;
    this.stepper.racyAccesses = new RacyAccesses(later);
    const outdated = new RacyAccesses(new Set(changed));
    this.journal.forgetSteps((code) => outdated.areLinkedIn(code));
  }

  run(strategy: Strategy, settings: ScheduleSettings, terms: RunTerms = {}): ProgramEnd {
    const { vm, checkpoint } = this;
    if (terms.isHasty) checkpoint.restoreUsual();
    else checkpoint.restore();
    checkpoint.leave();
    this.journal.chores.clear();
    vm.threads.scheduler = new RandomScheduler(settings.tailSeed, vm.edition);
    const maxDelayNanos = settings.maxDelayMillis * NANOS_PER_MILLI;
    this.stepper.start(strategy, maxDelayNanos, settings.watchesLastThread);
    const watch = watching(vm, terms.deadline ?? Infinity);
    const end = unlessLivelocked(
      () => this.runSchedule(watch),
      () => this.bystanders(),
    );
    vm.pipeline.finish();
    return end;
  }

  /** The application's class loader. */
  protected abstract get loader(): Loader;

  protected abstract runSchedule(watch: LoopWatch): ProgramEnd;

  /** The threads that a livelock's report may list beside those that spin. */
  protected abstract bystanders(): Iterable<JavaThread>;

  /** Returns the thread that is to do them: the first that can run, of those that are the program's. */
  protected abstract beginChores(): JavaThread;

  /** Moves the checkpoint to the present state. Returns false if that cannot be saved. */
  protected abstract saveState(): boolean;

  /** The other threads do not run meanwhile, unless this one waits. Returns how the program ended, if it has. */
  protected runAlone(thread: JavaThread, task: (env: Env) => Task<void>): ProgramEnd | undefined {
    const { vm } = this;
    const idle = (): never => {
      throw new Idle();
    };
    thread.suspended.push({ place: vm.places.root, resume: idle }, continuationFor(thread, task));
    this.stepper.start(null);
    try {
      return endingOf(vm, () => {
        if (new RunLoop(vm).run() === 'stopped') return { outcome: 'stopped' };
        throw new LaunchError('the JDK did not start: its threads are deadlocked');
      });
    } catch (error) {
      if (!(error instanceof Idle)) throw error;
      vm.threads.endSlice(thread);
      return undefined;
    }
  }
}
