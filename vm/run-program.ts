/** The VM's entry point: runs one program from start to end. */
import type { Pipeline } from '../instrumentation/pipeline.js';
import { Edition } from '../instrumentation/events/edition.js';
import type { Place } from '../instrumentation/events/place.js';
import type { StuckThreadRecord } from '../instrumentation/events/stuck-thread.js';
import { loadCommandLineAgents } from './agents/agent-loading.js';
import { bootLibrary, callMain, loadMainClass } from './boot.js';
import type { HeapObject } from './heap/heap-object.js';
import type { ObjectArray } from './heap/java-array.js';
import type { Value } from './heap/values.js';
import type { Host } from './host.js';
import { jarOf } from './inspection/class-origin.js';
import { Halt, LaunchError, Unsupported } from './java-error.js';
import type { LaunchOptions } from './launch-options.js';
import type { JavaClass } from './loading/java-class.js';
import { halt } from './natives/java/lang/runtime.js';
import { FileMappings } from './os/file-mappings.js';
import { Outside } from './os/outside/outside.js';
import { FileChanges } from './os/undo/file-changes.js';
import { callStatic, type Env, runTask, type Task } from './task.js';
import { programThreads } from './testing/tool-threads.js';
import { threadsOfRunningTests } from './testing/unfinished-tests.js';
import { CycleWatch } from './threads/cycle-watch.js';
import { describeHalt } from './threads/halt.js';
import { JavaThread } from './threads/java-thread.js';
import {
  adoptThread,
  endAfter,
  endThread,
  joinEndedThreads,
  reportingUncaught,
  spawn,
} from './threads/lifecycle.js';
import { type LoopEnd, type LoopWatch, RunLoop } from './threads/run-loop.js';
import type { Scheduler } from './threads/scheduler.js';
import { VerifiedClasses } from './verifier/verified-classes.js';
import { Vm } from './vm.js';

export type ProgramEnd =
  | { readonly outcome: 'exited'; readonly exitCode: number }
  | { readonly outcome: 'deadlock'; readonly threads: readonly StuckThreadRecord[] }
  | { readonly outcome: 'stopped' }
  | { readonly outcome: 'error'; readonly message: string; readonly place: Place | null };

const UNCAUGHT_EXCEPTION_STATUS = 1;

export interface Launched {
  readonly mainGroup: HeapObject;
  readonly mainClass: JavaClass;
}

/** Starts the JDK and loads the main class, on the thread that becomes `main`. */
export function* launch(env: Env): Task<Launched> {
  const mainGroup = yield* bootLibrary(env.housekeeping());
  yield* loadCommandLineAgents(env.housekeeping());
  const mainClass = yield* loadMainClass(env.housekeeping());
  // A program may be launched from its agent's jar.
  env.vm.agents.jars.delete(jarOf(mainClass) ?? '');
  env.vm.host.programStarted();
  return { mainGroup, mainClass };
}

/** For a thread that the VM starts by itself. */
function spawnTask(vm: Vm, task: (env: Env) => Task<Value | void>): void {
  spawn(new JavaThread(vm), null, null, (env) => runTask(env, task(env)));
}

/** With no hook and no daemon, the shutdown does nothing, and costs a small schedule a tenth of its time. */
function canSkipShutdown({ journal, edition, threads, classes }: Vm): boolean {
  if (journal?.hasCheckpoint !== true || edition < Edition.Fourth) return false;
  for (const { system } of threads.live) if (!system) return false;
  const hooks = classes.bootClass('java/lang/Shutdown').requireField('hooks').value;
  return hooks === null || (hooks as ObjectArray).data.every((hook) => hook === null);
}

export class Program {
  private exitCode = 0;

  /** Unless it is `launched` already, `runMain` launches it. */
  constructor(
    private readonly vm: Vm,
    private launched?: Launched,
  ) {}

  /** The rest of the main thread's life. */
  *runMain(env: Env): Task {
    this.launched ??= yield* launch(env);
    const result = runTask(env, callMain(env, this.launched.mainClass));
    return endAfter(env, result, () => (this.exitCode = UNCAUGHT_EXCEPTION_STATUS));
  }

  /** Starts the thread that launches the program, and runs it. */
  start(): void {
    spawnTask(this.vm, (env) => this.runMain(env));
  }

  runToEnd(watch?: LoopWatch): ProgramEnd {
    const cycles = new CycleWatch(this.vm);
    const end = endingOf(this.vm, () => this.runIn(new RunLoop(this.vm, cycles, watch)));
    // A program that was cut short might still have broken its cycles.
    if (end.outcome === 'exited' || end.outcome === 'deadlock') cycles.programEnded();
    return end;
  }

  private runIn(loop: RunLoop): ProgramEnd {
    let end = this.runHandlingSignals(loop);
    if (end === 'finished') {
      if (canSkipShutdown(this.vm)) halt(this.vm, this.exitCode);
      this.startShutdown();
      end = this.runHandlingSignals(loop);
    }
    if (end === 'stopped') this.vm.host.testsStopped?.(threadsOfRunningTests(this.vm));
    if (end === 'deadlock') return { outcome: end, threads: describeHalt(programThreads(this.vm)) };
    return end === 'stopped' ? { outcome: end } : { outcome: 'exited', exitCode: this.exitCode };
  }

  private runHandlingSignals(loop: RunLoop): LoopEnd {
    for (;;) {
      const end = loop.run();
      const signal = end === 'stopped' && this.launched ? this.vm.host.takeSignal?.() : undefined;
      if (signal === undefined) return end;
      this.dispatchSignal(signal);
    }
  }

  /** The JDK's own handlers run the shutdown hooks, and exit with the signal's status. */
  private dispatchSignal(signal: number): void {
    const { mainGroup } = this.launched as Launched;
    spawnTask(this.vm, function* (env) {
      yield* adoptThread(env.housekeeping(), mainGroup, 'Signal Dispatcher');
      const dispatch = callStatic(env, 'jdk/internal/misc/Signal', 'dispatch(I)V', signal);
      yield* reportingUncaught(env, dispatch);
      yield* endThread(env);
    });
  }

  private startShutdown(): void {
    const { vm, exitCode } = this;
    const { mainGroup } = this.launched as Launched;
    spawnTask(vm, function* (env) {
      joinEndedThreads(vm, env.thread);
      yield* adoptThread(env.housekeeping(), mainGroup, 'DestroyJavaVM');
      yield* reportingUncaught(env, callStatic(env, 'java/lang/Shutdown', 'shutdown()V'));
      halt(vm, exitCode);
    });
  }
}

/** Turns what ends a program abruptly into its end. */
export function endingOf(vm: Vm | undefined, run: () => ProgramEnd): ProgramEnd {
  try {
    return run();
  } catch (error) {
    if (error instanceof Halt) return { outcome: 'exited', exitCode: error.status };
    if (!(error instanceof Unsupported || error instanceof LaunchError)) throw error;
    return { outcome: 'error', message: error.message, place: vm?.failedAt ?? null };
  }
}

/** What the program has written must leave before the process ends. */
export function flushOutput(vm: Vm): void {
  vm.service(FileMappings).flushAll();
  vm.service(FileChanges).restart();
  vm.service(Outside).finish();
}

export function runProgram(
  options: LaunchOptions,
  pipeline: Pipeline,
  scheduler: Scheduler,
  host: Host,
): ProgramEnd {
  return endingOf(undefined, () => {
    const vm = new Vm(options, pipeline, scheduler, host);
    const program = new Program(vm);
    try {
      program.start();
      return program.runToEnd();
    } finally {
      pipeline.finish();
      flushOutput(vm);
      vm.service(VerifiedClasses).save();
    }
  });
}
