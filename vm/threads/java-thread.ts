import { SyncVariable } from '../../instrumentation/events/holder.js';
import type { Mode } from '../../instrumentation/events/mode.js';
import type { Place } from '../../instrumentation/events/place.js';
import { ThreadRecord } from '../../instrumentation/events/thread-record.js';
import type { HeapObject } from '../heap/heap-object.js';
import type { Value } from '../heap/values.js';
import type { Loader } from '../loading/loader.js';
import type { Vm } from '../vm.js';
import type { Monitor } from './monitor.js';

/** Why a method returned without a result. Every caller tests this after every call. */
export enum Unwinding {
  None,
  /** Each frame on the JavaScript stack adds its continuation to `unwound`, and returns. */
  Suspending,
  /** `exception` is looking for its handler. */
  Throwing,
}

/** A frame of a suspended thread. */
export interface Continuation {
  readonly place: Place;
  /** Goes on, given the result of the frame that it called, or a thread that is `Throwing`. */
  resume(thread: JavaThread, result: Value): Value;
  /** What a Java frame keeps alive. `liveOnly` leaves out the locals that it will not read again. */
  values?(liveOnly: boolean): Value[];
}

export type Wait =
  | { readonly kind: 'monitor' | 'notify'; readonly target: HeapObject }
  | {
      readonly kind: 'class-initialization';
      readonly target: HeapObject;
      readonly initializer: JavaThread;
    }
  | { readonly kind: 'park' | 'sleep' | 'input' | 'resume' };

/** A green thread. */
export class JavaThread extends ThreadRecord {
  unwinding = Unwinding.None;
  /** The high word of a long result. */
  high = 0;
  /** What is left of the slice: see `Slice`. */
  steps = 0;
  synchronizations = 0;
  /** A method whose caller is this deep must be entered by `enterMethod`'s slow path. */
  depthLimit = 0;
  /** The same for application methods: 0 while there are `silentMonitors`, or it `awaitsCount`. */
  applicationDepthLimit = 0;
  /** The depth at which `StackOverflowError` is thrown. */
  maxDepth: number;
  exception: HeapObject | null = null;

  /** Its frames while it is off the JavaScript stack, outermost first. */
  readonly suspended: Continuation[] = [];
  /** Frames on their way there, innermost first. */
  readonly unwound: Continuation[] = [];
  /** Set when it suspends only to empty the JavaScript stack, and goes on at once. */
  spilling = false;

  /** Null while it can run. */
  wait: Wait | null = null;
  waitPlace: Place;
  /** The virtual time at which its wait ends. */
  deadline = Infinity;
  /** Its position among the runnable threads. */
  queueIndex = -1;
  /** Its position among the threads that wait to be notified. */
  listIndex = -1;
  ended = false;
  /** See `Threads.setAside`. */
  isSetAside = false;
  /** Whether the JDK started it for its own housekeeping. */
  system = false;
  /** See `application-threads.ts`. */
  isApplications = false;
  awaitsCount = false;
  parkPermit = false;
  /** The lock that it was woken to take, if its last wait was for a monitor. */
  offeredMonitor: HeapObject | null = null;
  /** The requests of `Thread.stop` and `suspend`: see `stop-and-suspend.ts`. */
  pendingStop: HeapObject | null = null;
  awaitsResume = false;
  /** Whether its `run` is over, so that it can no longer be stopped. */
  isExiting = false;
  /** For the management beans: its JVMTI state, its virtual nanoseconds of work, its allocation and its waits. */
  status = 0;
  work = 0;
  allocatedBytes = 0;
  blockedCount = 0;
  waitedCount = 0;
  /** Virtual nanoseconds in those two states, up to `statusSince`. */
  blockedNanos = 0;
  waitedNanos = 0;
  statusSince = 0;
  readonly interrupts = new SyncVariable('interrupt', null);
  /** The monitors that it holds for the JDK's housekeeping, which order nothing so far. */
  readonly silentMonitors: Monitor[] = [];
  /** The classes whose supertypes it is loading, to find circular ones. */
  readonly defining: { loader: Loader; name: string }[] = [];
  /** Its `java.lang.Thread`. A thread that the VM starts runs a little before it has one. */
  object: HeapObject | null = null;

  constructor(readonly vm: Vm) {
    super();
    this.maxDepth = vm.maxDepth;
    this.waitPlace = vm.places.root;
  }

  name(): string {
    return this.vm.jdk.threads.name(this.object as HeapObject);
  }

  throw(exception: HeapObject): void {
    this.exception = exception;
    this.unwinding = Unwinding.Throwing;
  }

  takeException(): HeapObject {
    const exception = this.exception as HeapObject;
    this.exception = null;
    this.unwinding = Unwinding.None;
    return exception;
  }

  /** Starts to unwind. Unless it has also blocked, it stays runnable. */
  suspend(): void {
    this.unwinding = Unwinding.Suspending;
  }

  /** Counts a synchronization, and says whether the slice is over. Housekeeping is not counted. */
  spendSynchronization(mode: Mode): boolean {
    return mode.orders && --this.synchronizations < 0;
  }

  setDepthLimit(limit: number): void {
    this.depthLimit = limit;
    this.applicationDepthLimit = this.silentMonitors.length > 0 || this.awaitsCount ? 0 : limit;
  }
}
