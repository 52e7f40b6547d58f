/** The VM's two memory pools and its collector, and the beans that stand for them. */
import type { HeapObject } from '../../../heap/heap-object.js';
import { type Collection, HeapUsage } from '../../../heap/heap-usage.js';
import { longWords, type Reference } from '../../../heap/values.js';
import { callVirtual, construct, type Env, type Task } from '../../../task.js';
import { NANOS_PER_MILLI } from '../../../threads/virtual-clock.js';
import type { Vm } from '../../../vm.js';

/** Metrics libraries know these names: the first as that of a heap without generations. */
const POOL_NAMES = { heap: 'JavaHeap', classes: 'Metaspace' };
const MANAGER_NAMES = { collector: 'racecheck', classes: 'Metaspace Manager' };
const POOL = 'sun/management/MemoryPoolImpl';
const COLLECTOR = 'sun/management/GarbageCollectorImpl';
/** A subclass, from the module `jdk.management`, which an image may lack. */
const EXTENDED_COLLECTOR = 'com/sun/management/internal/GarbageCollectorExtImpl';
const UNDEFINED_SIZE = -1;
/** A pool's first threshold: one that is switched off, or none that can be set. */
const Threshold = { off: 0n, unsupported: -1n };

export interface PoolBeans {
  readonly pool: HeapObject;
  readonly manager: HeapObject;
}

function* newPool(env: Env, name: string, isHeap: boolean): Task<HeapObject> {
  const threshold = isHeap ? Threshold.off : Threshold.unsupported;
  const words = [env.vm.strings.create(name), Number(isHeap), ...longWords(threshold, threshold)];
  return env.vm.references.pin(yield* construct(env, POOL, '(Ljava/lang/String;ZJJ)V', ...words));
}

function* newManager(env: Env, className: string, name: string): Task<HeapObject> {
  const { references, strings } = env.vm;
  return references.pin(
    yield* construct(env, className, '(Ljava/lang/String;)V', strings.create(name)),
  );
}

export class MemoryBeans {
  private beans: { heap: PoolBeans; classes: PoolBeans } | null = null;

  *get(env: Env): Task<{ heap: PoolBeans; classes: PoolBeans }> {
    if (this.beans !== null) return this.beans;
    const collector = env.vm.classes.findBootClass(EXTENDED_COLLECTOR)?.name ?? COLLECTOR;
    const heap = {
      pool: yield* newPool(env, POOL_NAMES.heap, true),
      manager: yield* newManager(env, collector, MANAGER_NAMES.collector),
    };
    const classes = {
      pool: yield* newPool(env, POOL_NAMES.classes, false),
      manager: yield* newManager(env, 'sun/management/MemoryManagerImpl', MANAGER_NAMES.classes),
    };
    // Another thread may have made them meanwhile.
    return (this.beans ??= { heap, classes });
  }
}

/** The class files that have been loaded. None is ever unloaded. */
export function classBytes({ classes }: Vm): number {
  return classes.all.reduce((sum, { file }) => sum + (file?.pool.fileSize ?? 0), 0);
}

function newUsage(env: Env, ...sizes: number[]): Task<HeapObject> {
  const words = longWords(...sizes.map(BigInt));
  return construct(env, 'java/lang/management/MemoryUsage', '(JJJJ)V', ...words);
}

/** The whole heap counts as committed from the start. */
export function heapUsage(env: Env, used: number): Task<HeapObject> {
  const { maxBytes } = env.vm.heap;
  return newUsage(env, maxBytes, used, maxBytes, maxBytes);
}

export function classUsage(env: Env): Task<HeapObject> {
  const used = classBytes(env.vm);
  return newUsage(env, 0, used, used, UNDEFINED_SIZE);
}

export function* currentUsage(env: Env, isHeap: boolean): Task<HeapObject> {
  if (!isHeap) return yield* classUsage(env);
  return yield* heapUsage(env, yield* env.vm.service(HeapUsage).used(env));
}

export function millisAt({ time }: Collection): bigint {
  return BigInt(Math.floor(time / NANOS_PER_MILLI));
}

/** A `GcInfo`. Its usages are in the order of the pools. */
export function* describeCollection(env: Env, collection: Collection): Task<Reference> {
  const { vm, place } = env;
  const { manager } = (yield* vm.service(MemoryBeans).get(env)).heap;
  const builderType = 'Lcom/sun/management/internal/GcInfoBuilder;';
  const builder = yield* callVirtual(env, manager, `getGcInfoBuilder()${builderType}`);
  const usages = [];
  for (const used of [collection.bytesBefore, collection.bytesAfter]) {
    const pools = [yield* heapUsage(env, used), yield* classUsage(env)];
    usages.push(vm.heap.arrayOf('java/lang/management/MemoryUsage', pools, place));
  }
  const usagesType = '[Ljava/lang/management/MemoryUsage;';
  return yield* construct(
    env,
    'com/sun/management/GcInfo',
    `(${builderType}JJJ${usagesType}${usagesType}[Ljava/lang/Object;)V`,
    builder,
    ...longWords(BigInt(collection.number), millisAt(collection), millisAt(collection)),
    ...usages,
    vm.heap.arrayOf('java/lang/Object', [], place),
  );
}
