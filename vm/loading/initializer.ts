/** Class initialization (JVMS 5.5). */
import { SyncVariable } from '../../instrumentation/events/holder.js';
import { Mode } from '../../instrumentation/events/mode.js';
import { Flag } from '../classfile/access-flags.js';
import type { HeapObject } from '../heap/heap-object.js';
import { highWord, lowWord } from '../heap/values.js';
import { JavaError, Thrown } from '../java-error.js';
import { call, construct, type Env, exceptionOf, type Task } from '../task.js';
import { UncheckedTests } from '../testing/unchecked-tests.js';
import type { JavaThread } from '../threads/java-thread.js';
import { verify } from '../verifier/verifier.js';
import type { Vm } from '../vm.js';
import type { Field } from './field.js';
import { ClassState, type JavaClass } from './java-class.js';
import { Whole } from '../search/strategy.js';

interface Initialization {
  readonly thread: JavaThread;
  readonly waiting: JavaThread[];
}

/** Superinterfaces that declare a default method, each after its own superinterfaces. */
function interfacesToInitialize(cls: JavaClass, seen = new Set<JavaClass>()): JavaClass[] {
  return cls.interfaces.flatMap((each) => {
    if (seen.has(each)) return [];
    seen.add(each);
    const hasDefault = each.methods.some((method) => !method.has(Flag.abstract | Flag.static));
    return [...interfacesToInitialize(each, seen), ...(hasDefault ? [each] : [])];
  });
}

export class Initializer {
  private readonly running = new Map<JavaClass, Initialization>();
  /** What each erroneous class's initializer threw. */
  private readonly failures = new Map<JavaClass, HeapObject>();

  constructor(private readonly vm: Vm) {}

  /** Whether the thread may use the class without running or waiting for an initializer. */
  admits(thread: JavaThread, cls: JavaClass): boolean {
    if (cls.readyFor === thread) return true;
    if (cls.state === ClassState.Initialized) {
      this.follow(thread, cls);
    } else if (this.running.get(cls)?.thread !== thread) {
      return false;
    }
    cls.readyFor = thread;
    return true;
  }

  *initialize(env: Env, cls: JavaClass): Task<void> {
    if (this.stopsBefore(env, cls)) yield env.thread.suspend();
    while (!this.admits(env.thread, cls)) {
      const running = this.running.get(cls);
      if (running !== undefined) {
        running.waiting.push(env.thread);
        const wait = {
          kind: 'class-initialization',
          target: cls.mirror,
          initializer: running.thread,
        } as const;
        yield this.vm.threads.block(env.thread, env.place, wait);
      } else if (cls.state === ClassState.Erroneous) {
        this.follow(env.thread, cls);
        this.vm.service(UncheckedTests).noteFailedClass(env, cls, this.failures.get(cls));
        const message = `Could not initialize class ${cls.binaryName()}`;
        throw new JavaError('java/lang/NoClassDefFoundError', message, this.failures.get(cls));
      } else if (!cls.verified) {
        yield* verify(env, cls);
      } else {
        yield* this.run(env, cls);
      }
    }
  }

  /** The initializer happens before each use of the class, whether it ended well or not (JLS 12.4.2). */
  private follow(thread: JavaThread, cls: JavaClass): void {
    for (const edge of cls.initializationEdges) this.vm.sync.acquire(thread, edge);
  }

  /** In a search, which thread initializes an application class is a choice. */
  private stopsBefore({ thread, place }: Env, cls: JavaClass): boolean {
    const { stepper } = this.vm;
    if (stepper === null || cls.jdk || this.admits(thread, cls)) return false;
    if (cls.declaredMethod('<clinit>', '()V') === undefined) return false;
    return stepper.stopsAt({
      kind: 'initialize',
      place,
      holder: cls.statics,
      index: Whole.initialization,
    });
  }

  private *run(env: Env, cls: JavaClass): Task<void> {
    this.vm.journal?.chores.noteInitialization(cls);
    const waiting: JavaThread[] = [];
    this.running.set(cls, { thread: env.thread, waiting });
    cls.state = ClassState.Initializing;
    try {
      for (const field of cls.staticFields) this.setConstantValue(field);
      yield* this.initializeSupertypes(env, cls);
      yield* this.runInitializer(env, cls);
      cls.state = ClassState.Initialized;
    } catch (error) {
      if (error instanceof Thrown) this.failures.set(cls, error.exception);
      cls.state = ClassState.Erroneous;
      throw error;
    } finally {
      cls.readyFor = null;
      this.running.delete(cls);
      for (const thread of waiting) this.vm.threads.wake(thread);
    }
  }

  private *initializeSupertypes(env: Env, cls: JavaClass): Task<void> {
    if (cls.superclass === null || cls.isInterface) return;
    for (const supertype of [cls.superclass, ...interfacesToInitialize(cls)]) {
      try {
        yield* this.initialize(env, supertype);
      } finally {
        cls.initializationEdges = [...cls.initializationEdges, ...supertype.initializationEdges];
      }
    }
  }

  private *runInitializer(env: Env, cls: JavaClass): Task<void> {
    const initializer = cls.declaredMethod('<clinit>', '()V');
    if (initializer === undefined) return;
    // Made first: a subclass that the initializer itself initializes inherits the edge.
    const isBookkeeping = cls.jdk || env.place.mode.callees[initializer.role] === Mode.tool;
    const edge = isBookkeeping ? null : new SyncVariable('class-initialization', cls.statics);
    if (edge !== null) cls.initializationEdges = [...cls.initializationEdges, edge];
    try {
      yield* call(env, initializer);
    } catch (error) {
      const exception = yield* exceptionOf(env, error);
      if (exception.cls.isSubtypeOf(this.vm.classes.bootClass('java/lang/Error')))
        throw new Thrown(exception);
      const wrapper = 'java/lang/ExceptionInInitializerError';
      throw new Thrown(
        yield* construct(env.housekeeping(), wrapper, '(Ljava/lang/Throwable;)V', exception),
      );
    } finally {
      if (edge !== null) this.vm.sync.release(env.thread, edge);
    }
  }

  private setConstantValue(field: Field): void {
    const index = field.info.attribute('ConstantValue')?.u2();
    if (!index) return;
    const { pool } = field.info;
    if (field.kind === 'J')
      [field.value, field.high] = [lowWord(pool.long(index)), highWord(pool.long(index))];
    else if (field.kind === 'L') field.value = this.vm.strings.intern(pool.string(index));
    else if (field.kind === 'F') field.value = pool.float(index);
    else if (field.kind === 'D') field.value = pool.double(index);
    else field.value = pool.int(index);
  }
}
