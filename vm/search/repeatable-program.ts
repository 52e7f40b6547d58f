/** A program that can be run many times from the start of its `main`, in a JDK that starts only once. */
import { Edition } from '../../instrumentation/events/edition.js';
import type { Loader } from '../loading/loader.js';
import { launch, type Launched, Program, type ProgramEnd } from '../run-program.js';
import type { Env, Task } from '../task.js';
import { programThreads } from '../testing/tool-threads.js';
import { JavaThread } from '../threads/java-thread.js';
import type { LoopWatch } from '../threads/run-loop.js';
import { NANOS_PER_MILLI } from '../threads/virtual-clock.js';
import type { Vm } from '../vm.js';
import { canBeSaved, Checkpoint } from './checkpoint.js';
import { continuationFor, Repeatable } from './repeatable.js';
import { makeLastingParts } from './searchable-vm.js';

export class RepeatableProgram extends Repeatable {
  private readonly main: JavaThread;
  private launched!: Launched;

  /** Takes a `searchableVm`. */
  constructor(vm: Vm) {
    super(vm, new Checkpoint(vm));
    this.main = new JavaThread(vm);
  }

  /** Starts the JDK and loads the main class. Returns how the program ended, if it has. */
  start(): ProgramEnd | undefined {
    const { vm, main } = this;
    vm.sync.fork(null, main, null);
    vm.threads.add(main);
    const end = this.runAlone(main, (env) => this.launch(env));
    if (end !== undefined) return end;
    makeLastingParts(vm);
    if (vm.edition >= Edition.Fourth) this.letSystemThreadsBegin();
    if (this.saveState()) return undefined;
    const message = 'cannot search this program: its launch already runs other threads';
    return { outcome: 'error', message, place: null };
  }

  owns(): boolean {
    return true;
  }

  protected get loader(): Loader {
    return this.launched.mainClass.loader;
  }

  protected runSchedule(watch: LoopWatch): ProgramEnd {
    const program = new Program(this.vm, this.launched);
    this.main.suspended.push(continuationFor(this.main, (env) => program.runMain(env)));
    return program.runToEnd(watch);
  }

  protected bystanders(): Iterable<JavaThread> {
    return programThreads(this.vm);
  }

  protected beginChores(): JavaThread {
    return this.main;
  }

  protected saveState(): boolean {
    if (![...this.vm.threads.live].every(canBeSaved)) return false;
    this.checkpoint.take();
    return true;
  }

  /** They go as far as their first wait. Otherwise every schedule would begin with that. */
  private letSystemThreadsBegin(): void {
    if ([...this.vm.threads.live].some((each) => each !== this.main && !each.system)) return;
    this.runAlone(this.main, function* ({ vm, thread, place }) {
      yield vm.threads.block(thread, place, { kind: 'sleep' }, NANOS_PER_MILLI);
    });
  }

  private *launch(env: Env): Task<void> {
    this.launched = yield* launch(env);
  }
}
