import os from 'node:os';
import path from 'node:path';
import { CURRENT_EDITION, Edition } from '../instrumentation/events/edition.js';
import type { Order } from '../instrumentation/policy/incidental.js';
import type { Pipeline } from '../instrumentation/pipeline.js';
import { type Place, PlaceTree } from '../instrumentation/events/place.js';
import type { Synchronization } from '../instrumentation/memory-model/synchronization.js';
import { Agents } from './agents/agents.js';
import { bindMethod } from './binding.js';
import { Compiler } from './compiler/compiler.js';
import type { HeapObject } from './heap/heap-object.js';
import { Heap } from './heap/heap.js';
import { NativeMemory } from './heap/native-memory.js';
import { References } from './heap/references.js';
import { Strings } from './heap/strings.js';
import type { Host } from './host.js';
import { readRelease } from './jdk/release.js';
import type { Jdk } from './jdk/versions.js';
import type { LaunchOptions } from './launch-options.js';
import { ClassRegistry } from './loading/class-registry.js';
import { Initializer } from './loading/initializer.js';
import type { Method } from './loading/method.js';
import { RuntimeImage } from './loading/runtime-image.js';
import { Platform } from './os/platform/platform.js';
import { Random, RandomStream } from './random.js';
import { StandardInput } from './standard-input.js';
import { Monitors } from './threads/monitors.js';
import type { Scheduler } from './threads/scheduler.js';
import { Threads } from './threads/threads.js';
import type { Journal } from './search/journal.js';
import type { Stepper } from './search/stepper.js';
import type { SuiteRun } from './search/tests/suite-run.js';
import type { Trial } from './search/tests/trial.js';

/** HotSpot's default stack, and about the size of one of its compiled frames. */
const DEFAULT_STACK_BYTES = 1 << 20;
const BYTES_PER_FRAME = 48;

/** The parts of one running JVM. */
export class Vm {
  readonly jdk: Jdk;
  readonly edition: Edition;
  readonly order: Order;
  readonly javaVersion: string;
  readonly places = new PlaceTree();
  /** Where the VM's own objects are allocated. */
  readonly housekeeping = this.places.root.forHousekeeping();
  readonly sync: Synchronization;
  readonly heap: Heap;
  readonly memory = new NativeMemory();
  readonly references = new References(this);
  readonly strings = new Strings(this);
  readonly classes: ClassRegistry;
  readonly platform: Platform;
  readonly initializer = new Initializer(this);
  readonly threads: Threads;
  readonly monitors = new Monitors(this);
  readonly agents = new Agents();
  readonly compiler: Compiler;
  readonly stdin: StandardInput;
  readonly maxDepth: number;
  /** Where an unsupported feature was met. */
  failedAt: Place | null = null;
  /** These two are set in a search: see `search/`. */
  stepper: Stepper | null = null;
  journal: Journal | null = null;
  /** These two are set in a search of tests, and in each of its schedules. */
  suite: SuiteRun | null = null;
  trial: Trial | null = null;

  private readonly identityHashes: Random;
  private readonly services = new Map<unknown, unknown>();

  constructor(
    readonly options: LaunchOptions,
    readonly pipeline: Pipeline,
    scheduler: Scheduler,
    readonly host: Host,
  ) {
    const release = readRelease(options.jdkHome, (message) => host.warn(message));
    ({ jdk: this.jdk, version: this.javaVersion } = release);
    this.edition = options.edition ?? CURRENT_EDITION;
    this.order = this.edition === Edition.First ? 'exact' : (options.order ?? 'promised');
    this.sync = pipeline.sync;
    this.heap = new Heap(this, options.maxHeapBytes ?? Math.floor(os.totalmem() / 4));
    this.classes = new ClassRegistry(
      this,
      new RuntimeImage(path.join(options.jdkHome, 'lib', 'modules')),
    );
    this.platform = new Platform(this.classes.image);
    this.threads = new Threads(this, scheduler);
    this.compiler = new Compiler(this);
    this.stdin = new StandardInput(host);
    this.maxDepth = Math.floor((options.stackBytes || DEFAULT_STACK_BYTES) / BYTES_PER_FRAME);
    this.identityHashes = new Random(options.seed, RandomStream.IdentityHashes);
  }

  /** Gives a method its entry, on its first call. */
  bind(method: Method): void {
    bindMethod(this, method);
  }

  identityHash(object: HeapObject): number {
    const header = object.notes();
    while (header.identityHash === 0) header.identityHash = this.identityHashes.nextInt32() >>> 1;
    return header.identityHash;
  }

  /** This VM's one instance of a class in which natives keep their state, such as open files. */
  service<T>(type: new (vm: Vm) => T): T {
    if (!this.services.has(type)) this.services.set(type, new type(this));
    return this.services.get(type) as T;
  }
}
