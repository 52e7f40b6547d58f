/** The VM's entry point: runs one program from start to end. */
import type { Pipeline } from '../instrumentation/pipeline.js';
import type { Place } from '../instrumentation/place.js';
import type { StuckThreadRecord } from '../instrumentation/stuck-thread.js';
import { bootLibrary, loadMainClass, runMain } from './boot.js';
import type { HeapObject } from './heap/heap-object.js';
import type { Host } from './host.js';
import { Halt, LaunchError, Unsupported } from './java-error.js';
import type { LaunchOptions } from './launch-options.js';
import { Jni } from './natives/jni.js';
import { FileMappings } from './os/file-mappings.js';
import { Outside } from './os/outside/outside.js';
import { callStatic } from './task.js';
import { describeDeadlock } from './threads/deadlock.js';
import { JavaThread } from './threads/java-thread.js';
import {
  adoptThread,
  endThread,
  joinEndedThreads,
  reportingUncaught,
  spawn,
} from './threads/lifecycle.js';
import { RunLoop } from './threads/run-loop.js';
import type { Scheduler } from './threads/scheduler.js';
import { Vm } from './vm.js';

export type ProgramEnd =
  | { readonly outcome: 'exited'; readonly exitCode: number }
  | { readonly outcome: 'deadlock'; readonly threads: readonly StuckThreadRecord[] }
  | { readonly outcome: 'stopped' }
  | { readonly outcome: 'error'; readonly message: string; readonly place: Place | null };

const UNCAUGHT_EXCEPTION_STATUS = 1;

class Program {
  private exitCode = 0;
  private mainGroup: HeapObject | null = null;

  constructor(private readonly vm: Vm) {}

  run(): ProgramEnd {
    const loop = new RunLoop(this.vm);
    this.startMain();
    let end = loop.run();
    if (end === 'finished') {
      this.startShutdown();
      end = loop.run();
    }
    if (end === 'deadlock')
      return { outcome: end, threads: describeDeadlock(this.vm.threads.live) };
    return end === 'stopped' ? { outcome: end } : { outcome: 'exited', exitCode: this.exitCode };
  }

  private startMain(): void {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- a generator cannot be an arrow function
    const program = this;
    spawn(new JavaThread(this.vm), null, null, function* (env) {
      program.mainGroup = yield* bootLibrary(env.housekeeping());
      const mainClass = yield* loadMainClass(env.housekeeping());
      env.vm.host.programStarted();
      const returned = yield* reportingUncaught(env, runMain(env, mainClass));
      if (!returned) program.exitCode = UNCAUGHT_EXCEPTION_STATUS;
      yield* endThread(env);
    });
  }

  private startShutdown(): void {
    const { vm, mainGroup, exitCode } = this;
    spawn(new JavaThread(vm), null, null, function* (env) {
      joinEndedThreads(vm, env.thread);
      yield* adoptThread(env.housekeeping(), mainGroup as HeapObject, 'DestroyJavaVM');
      yield* reportingUncaught(env, callStatic(env, 'java/lang/Shutdown', 'shutdown()V'));
      vm.service(Jni).checkExit(exitCode);
      throw new Halt(exitCode);
    });
  }
}

export function runProgram(
  options: LaunchOptions,
  pipeline: Pipeline,
  scheduler: Scheduler,
  host: Host,
): ProgramEnd {
  let vm: Vm | undefined;
  try {
    vm = new Vm(options, pipeline, scheduler, host);
    return new Program(vm).run();
  } catch (error) {
    if (error instanceof Halt) return { outcome: 'exited', exitCode: error.status };
    if (!(error instanceof Unsupported || error instanceof LaunchError)) throw error;
    return { outcome: 'error', message: error.message, place: vm?.failedAt ?? null };
  } finally {
    pipeline.finish();
    vm?.service(FileMappings).flushAll();
    vm?.service(Outside).finish();
  }
}
