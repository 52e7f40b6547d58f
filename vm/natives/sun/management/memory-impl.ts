/** The beans of memory, of its pools and of the collector. */
import type { HeapObject } from '../../../heap/heap-object.js';
import { HeapUsage } from '../../../heap/heap-usage.js';
import type { Reference } from '../../../heap/values.js';
import type { Env, Task } from '../../../task.js';
import { type NativeClass, type NativeFunction, nothingToDo } from '../../native.js';
import { MemoryNotifier } from './memory-notifier.js';
import {
  classUsage,
  currentUsage,
  describeCollection,
  heapUsage,
  MemoryBeans,
  type PoolBeans,
} from './memory-pools.js';
import { Verbosity } from './vm-management.js';

const INTERFACES = {
  pool: 'java/lang/management/MemoryPoolMXBean',
  manager: 'java/lang/management/MemoryManagerMXBean',
};

type ThresholdName = 'usageThreshold' | 'collectionThreshold';

/** All the beans of a kind, or those that go with the bean `partner`. */
function* beansOf(env: Env, kind: keyof PoolBeans, partner: Reference = null): Task<HeapObject> {
  const { heap, classes } = yield* env.vm.service(MemoryBeans).get(env);
  const beans = [heap, classes]
    .filter(({ pool, manager }) => partner === null || partner === pool || partner === manager)
    .map((each) => each[kind]);
  return env.vm.heap.arrayOf(INTERFACES[kind], beans, env.place);
}

function isHeap(pool: HeapObject): boolean {
  return pool.$isHeap !== 0;
}

function sensorSetter(name: ThresholdName): NativeFunction {
  return function* (env, _self: Reference, sensor: HeapObject) {
    const notifier = env.vm.service(MemoryNotifier);
    notifier[name].sensor = sensor;
    yield* notifier.start(env);
  };
}

function thresholdSetter(name: ThresholdName): NativeFunction {
  return ({ vm }, _self: Reference, _old: bigint, bytes: bigint) =>
    void (vm.service(MemoryNotifier)[name].bytes = Number(bytes));
}

const memory: NativeClass = {
  className: 'sun/management/MemoryImpl',
  methods: {
    setVerboseGC: ({ vm }, _self: Reference, on: boolean) =>
      void (vm.service(Verbosity).collections = on),

    *getMemoryPools0(env) {
      return yield* beansOf(env, 'pool');
    },

    *getMemoryManagers0(env) {
      return yield* beansOf(env, 'manager');
    },

    *getMemoryUsage0(env, _self: Reference, ofHeap: boolean) {
      return yield* currentUsage(env, ofHeap);
    },
  },
};

const memoryPool: NativeClass = {
  className: 'sun/management/MemoryPoolImpl',
  methods: {
    setPoolUsageSensor: sensorSetter('usageThreshold'),
    setPoolCollectionSensor: sensorSetter('collectionThreshold'),
    setUsageThreshold0: thresholdSetter('usageThreshold'),
    setCollectionThreshold0: thresholdSetter('collectionThreshold'),

    resetPeakUsage0({ vm }, self: HeapObject) {
      if (isHeap(self)) vm.service(HeapUsage).resetPeak();
    },

    *getMemoryManagers0(env, self: HeapObject) {
      return yield* beansOf(env, 'manager', self);
    },

    *getUsage0(env, self: HeapObject) {
      return yield* currentUsage(env, isHeap(self));
    },

    *getPeakUsage0(env, self: HeapObject) {
      if (!isHeap(self)) return yield* classUsage(env);
      return yield* heapUsage(env, yield* env.vm.service(HeapUsage).peakUsed(env));
    },

    *getCollectionUsage0(env, self: HeapObject) {
      if (!isHeap(self)) return null;
      return yield* heapUsage(env, env.vm.service(HeapUsage).lastCollection?.bytesAfter ?? 0);
    },
  },
};

const memoryManager: NativeClass = {
  className: 'sun/management/MemoryManagerImpl',
  methods: {
    *getMemoryPools0(env, self: HeapObject) {
      return yield* beansOf(env, 'pool', self);
    },
  },
};

const collector: NativeClass = {
  className: 'sun/management/GarbageCollectorImpl',
  methods: {
    getCollectionCount: ({ vm }) => BigInt(vm.service(HeapUsage).lastCollection?.number ?? 0),
    // The program's clock stands still during a collection.
    getCollectionTime: () => 0n,
  },
};

const extendedCollector: NativeClass = {
  className: 'com/sun/management/internal/GarbageCollectorExtImpl',
  methods: {
    *setNotificationEnabled(env, _self: Reference, _collector: Reference, enabled: boolean) {
      const notifier = env.vm.service(MemoryNotifier);
      notifier.reportsCollections = enabled;
      yield* notifier.start(env);
    },
  },
};

const collectionInfoBuilder: NativeClass = {
  className: 'com/sun/management/internal/GcInfoBuilder',
  methods: {
    // This collector has no attributes beyond the standard ones.
    getNumGcExtAttributes: () => 0,
    fillGcAttributeInfo: nothingToDo,

    *getLastGcInfo0(env) {
      const { lastCollection } = env.vm.service(HeapUsage);
      return lastCollection && (yield* describeCollection(env, lastCollection));
    },
  },
};

export const MEMORY_BEANS = [
  memory,
  memoryPool,
  memoryManager,
  collector,
  extendedCollector,
  collectionInfoBuilder,
];
