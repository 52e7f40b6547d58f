/** A program that can be run many times, each from the same state, in a JDK that starts only once. */
import type { Pipeline } from '../../instrumentation/pipeline.js';
import { PRIMITIVE_NAMES, type PrimitiveKind } from '../classfile/descriptors.js';
import type { Host } from '../host.js';
import { RunningTests } from '../testing/running-tests.js';
import { LaunchError } from '../java-error.js';
import type { LaunchOptions } from '../launch-options.js';
import { ImageMapping } from '../natives/jdk/internal/jimage/native-image-buffer.js';
import { endingOf, launch, type Launched, Program, type ProgramEnd } from '../run-program.js';
import { Env, runTask, type Task } from '../task.js';
import { type Continuation, JavaThread } from '../threads/java-thread.js';
import { RandomScheduler } from '../threads/random-scheduler.js';
import { RunLoop } from '../threads/run-loop.js';
import { NANOS_PER_MILLI } from '../threads/virtual-clock.js';
import { Vm } from '../vm.js';
import { Checkpoint } from './checkpoint.js';
import { performChores } from './chores.js';
import { Journal } from './journal.js';
import { RacyAccesses } from './racy-accesses.js';
import { NotRestorable } from './snapshot.js';
import { Stepper } from './stepper.js';
import type { Strategy } from './strategy.js';

/** Each time, the chores that led into the application are left out. */
const CHORE_ATTEMPTS = 3;

export interface ScheduleSettings {
  /** How long threads may be held up in all, so that a timeout fires early. */
  readonly maxDelayMillis: number;
  /** For the ordinary scheduler, which finishes a very long schedule. */
  readonly tailSeed: number;
  /** Whether the strategy is asked also once all threads but one have ended. */
  readonly watchesLastThread: boolean;
}

/** Thrown through the run loop when the main thread has done what it was given. */
class Idle {}

export class RepeatableProgram {
  readonly vm: Vm;
  /** The chores that have been done, a list for each checkpoint after the first. */
  readonly rounds: (readonly string[])[] = [];
  checkpoint!: Checkpoint;
  private readonly journal: Journal;
  private readonly stepper: Stepper;
  private readonly main: JavaThread;

  private readonly keptChores = new Set<string>();
  private launched!: Launched;

  constructor(options: LaunchOptions, pipeline: Pipeline, host: Host) {
    const scheduler = new RandomScheduler(options.seed, options.edition);
    this.vm = new Vm(options, pipeline, scheduler, host);
    this.stepper = this.vm.stepper = new Stepper(this.vm);
    this.journal = this.vm.journal = new Journal(this.vm, this.stepper);
    this.main = new JavaThread(this.vm);
  }

  /** Whether the last schedule grew so long that the ordinary scheduler finished it. */
  get wasCutShort(): boolean {
    return !this.stepper.isActive;
  }

  get racyAccesses(): string[] {
    return [...this.stepper.racyAccesses.keys];
  }

  /** Starts the JDK and loads the main class. Returns how the program ended, if it has. */
  start(): ProgramEnd | undefined {
    const { vm, main } = this;
    vm.sync.fork(null, main, null);
    vm.threads.add(main);
    const end = this.runOnMain((env) => this.launch(env));
    if (end !== undefined) return end;
    // Kept code refers to these, so they must be older than the checkpoint.
    for (const kind of Object.keys(PRIMITIVE_NAMES)) vm.classes.primitive(kind as PrimitiveKind);
    vm.service(RunningTests);
    vm.service(ImageMapping);
    if (this.tryCheckpoint()) return undefined;
    const message = 'cannot search this program: its launch already runs other threads';
    return { outcome: 'error', message, place: null };
  }

  /** Keeps the chores that the last schedule had to do, for `doKeptChores`. */
  keepChores(): void {
    for (const chore of this.journal.chores.noted) this.keptChores.add(chore);
  }

  /** Does them once and for all, or as many as can be done. */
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
    const harmful: string[] = [];
    const { loader } = this.launched.mainClass;
    const end = this.runOnMain((env) => performChores(env.housekeeping(), loader, chores, harmful));
    if (harmful.length > 0) return harmful;
    if (end !== undefined || !this.tryCheckpoint()) return chores;
    this.rounds.push(chores);
    return [];
  }

  /** From now on, threads may be switched before these accesses: see `accessKey`. */
  setRacyAccesses(keys: Iterable<string>): void {
    const racyAccesses = new RacyAccesses(new Set(keys));
    // The set only ever grows.
    if (racyAccesses.keys.size === this.racyAccesses.length) return;
    this.stepper.racyAccesses = racyAccesses;
    this.journal.forgetSteps();
  }

  run(
    strategy: Strategy,
    { maxDelayMillis, tailSeed, watchesLastThread }: ScheduleSettings,
  ): ProgramEnd {
    const { vm } = this;

    this.checkpoint.restore();
    this.journal.chores.clear();
    vm.threads.scheduler = new RandomScheduler(tailSeed, vm.edition);
    this.stepper.start(strategy, maxDelayMillis * NANOS_PER_MILLI, watchesLastThread);
    const program = new Program(vm, this.launched);
    this.main.suspended.push(this.continuationFor((env) => program.runMain(env)));
    const end = program.runToEnd();
    vm.pipeline.finish();
    return end;
  }

  private *launch(env: Env): Task<void> {
    this.launched = yield* launch(env);
  }

  private continuationFor(task: (env: Env) => Task<void>): Continuation {
    const env = new Env(this.main, this.vm.places.root);
    return { place: env.place, resume: () => runTask(env, task(env)) };
  }

  /** The JDK's own threads do not begin meanwhile, so a checkpoint can begin them afresh. */
  private runOnMain(task: (env: Env) => Task<void>): ProgramEnd | undefined {
    const { vm, main } = this;
    const idle = (): never => {
      throw new Idle();
    };
    main.suspended.push({ place: vm.places.root, resume: idle }, this.continuationFor(task));
    this.stepper.start(null);
    try {
      return endingOf(vm, () => {
        if (new RunLoop(vm).run() === 'stopped') return { outcome: 'stopped' };
        throw new LaunchError('the JDK did not start: its threads are deadlocked');
      });
    } catch (error) {
      if (!(error instanceof Idle)) throw error;
      vm.threads.endSlice(main);
      return undefined;
    }
  }

  private tryCheckpoint(): boolean {
    try {
      this.checkpoint = new Checkpoint(this.vm, this.journal);
      return true;
    } catch (error) {
      if (error instanceof NotRestorable) return false;
      throw error;
    }
  }
}
