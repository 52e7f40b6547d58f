/**
 * Tells the beans' listeners of each collection, and of the heap's thresholds, which are compared at
 * collections. As on HotSpot a thread of the VM's own calls them. It starts when it is first needed.
 */
import type { HeapObject } from '../../../heap/heap-object.js';
import { type Collection, HeapUsage } from '../../../heap/heap-usage.js';
import { longWords, type Reference } from '../../../heap/values.js';
import {
  callVirtual,
  construct,
  type Env,
  exceptionOf,
  runTask,
  type Task,
} from '../../../task.js';
import { JavaThread } from '../../../threads/java-thread.js';
import { spawn } from '../../../threads/lifecycle.js';
import type { Vm } from '../../../vm.js';
import { describeCollection, heapUsage, MemoryBeans, millisAt } from './memory-pools.js';

const STRING = 'Ljava/lang/String;';
const NOTIFY = `createGCNotification(J${STRING}${STRING}${STRING}Lcom/sun/management/GcInfo;)V`;

export class Threshold {
  /** 0 switches it off. */
  bytes = 0;
  /** The JDK's object that counts the crossings and sends their notifications. */
  sensor: Reference = null;
  private isExceeded = false;

  /** One that `repeats` reports each comparison that exceeds it, and not only the first in a row. */
  constructor(private readonly repeats: boolean) {}

  *compare(env: Env, used: number): Task<void> {
    const wasExceeded = this.isExceeded;
    this.isExceeded = this.bytes > 0 && used >= this.bytes;
    if (this.sensor === null) return;
    if (this.isExceeded && (this.repeats || !wasExceeded)) {
      const usage = yield* heapUsage(env.housekeeping(), used);
      yield* callVirtual(
        env,
        this.sensor,
        'trigger(ILjava/lang/management/MemoryUsage;)V',
        1,
        usage,
      );
    } else if (wasExceeded && !this.isExceeded) {
      yield* callVirtual(env, this.sensor, 'clear()V');
    }
  }
}

function* newDaemon(env: Env, name: string): Task<HeapObject> {
  const { vm, thread } = env;
  let group = (yield* callVirtual(
    env,
    thread.object as HeapObject,
    'getThreadGroup()Ljava/lang/ThreadGroup;',
  )) as HeapObject;
  while (group.$parent !== null) group = group.$parent as HeapObject;
  const descriptor = `(Ljava/lang/ThreadGroup;Ljava/lang/Runnable;${STRING}JZ)V`;
  const [task, stackSize, inheritsLocals] = [null, longWords(0n), 0];
  const words = [group, task, vm.strings.create(name), ...stackSize, inheritsLocals];
  const object = yield* construct(env, 'java/lang/Thread', descriptor, ...words);
  yield* callVirtual(env, object, 'setDaemon(Z)V', 1);
  return object;
}

export class MemoryNotifier {
  reportsCollections = false;
  readonly usageThreshold = new Threshold(false);
  readonly collectionThreshold = new Threshold(true);
  private readonly unreported: Collection[] = [];
  private idleThread: JavaThread | null = null;

  constructor(private readonly vm: Vm) {}

  *start(env: Env): Task<void> {
    const { vm } = this;
    const usage = vm.service(HeapUsage);
    if (usage.watcher !== null) return;
    usage.watcher = this;
    const object = yield* newDaemon(env.housekeeping(), 'Notification Thread');
    const thread = new JavaThread(vm);
    thread.daemon = thread.system = true;
    vm.threads.attach(thread, object);
    spawn(thread, env.thread, env.place, (own) => runTask(own, this.serve(own)));
  }

  collected(collection: Collection): void {
    this.unreported.push(collection);
    if (this.idleThread?.wait) this.vm.threads.wake(this.idleThread);
  }

  private *serve(env: Env): Task<void> {
    for (;;) {
      const collection = this.unreported.shift();
      this.idleThread = collection === undefined ? env.thread : null;
      if (collection === undefined) {
        yield this.vm.threads.block(env.thread, env.place, { kind: 'input' });
        continue;
      }
      try {
        yield* this.report(env, collection);
      } catch (error) {
        // The JDK has printed what a listener threw.
        yield* exceptionOf(env, error);
      }
    }
  }

  private *report(env: Env, collection: Collection): Task<void> {
    yield* this.usageThreshold.compare(env, collection.bytesAfter);
    yield* this.collectionThreshold.compare(env, collection.bytesAfter);
    if (!this.reportsCollections) return;
    const { manager } = (yield* this.vm.service(MemoryBeans).get(env)).heap;
    const cause = collection.isAskedFor ? 'System.gc()' : 'Allocation Failure';
    const texts = ['end of major GC', cause].map((text) => this.vm.strings.create(text));
    const info = yield* describeCollection(env.housekeeping(), collection);
    const date = BigInt(this.vm.threads.clock.startMillis) + millisAt(collection);
    yield* callVirtual(env, manager, NOTIFY, ...longWords(date), manager.$name, ...texts, info);
  }
}
