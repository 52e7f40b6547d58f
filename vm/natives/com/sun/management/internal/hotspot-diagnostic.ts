/** `HotSpotDiagnosticMXBean`: those of HotSpot's `-XX` flags that say something true of this VM. */
import { box } from '../../../../../heap/boxing.js';
import type { ObjectArray } from '../../../../../heap/java-array.js';
import { OBJECT_ALIGNMENT } from '../../../../../heap/object-size.js';
import { textOf } from '../../../../../heap/strings.js';
import { highWord, lowWord, type Reference } from '../../../../../heap/values.js';
import { JavaError } from '../../../../../java-error.js';
import { MAX_FRAMES } from '../../../../../reflection/stack-traces.js';
import { construct, type Env, type Task } from '../../../../../task.js';
import type { Vm } from '../../../../../vm.js';
import { type NativeClass, nothingToDo } from '../../../../native.js';

const FLAG = 'com/sun/management/internal/Flag';
const ORIGIN = 'com/sun/management/VMOption$Origin';
/** None of HotSpot's collectors is in use, nor are these features. */
const SWITCHED_OFF =
  `UseG1GC UseParallelGC UseSerialGC UseShenandoahGC UseZGC UseCompactObjectHeaders
  UseLargePages UseContainerSupport DisableExplicitGC ExplicitGCInvokesConcurrent ClassUnloading
  HeapDumpOnOutOfMemoryError ExitOnOutOfMemoryError CrashOnOutOfMemoryError
  OmitStackTraceInFastThrow`.split(/\s+/);

type FlagValue = boolean | number;

function flagsOf({ heap }: Vm): Map<string, FlagValue> {
  return new Map<string, FlagValue>([
    ['MaxHeapSize', heap.maxBytes],
    ['InitialHeapSize', heap.maxBytes],
    // 0 leaves the limit to the JDK.
    ['MaxDirectMemorySize', 0],
    ['MaxJavaStackTraceDepth', MAX_FRAMES],
    ['ObjectAlignmentInBytes', OBJECT_ALIGNMENT],
    ['UseCompressedOops', true],
    ['UseCompressedClassPointers', true],
    ['CompactStrings', true],
    ...SWITCHED_OFF.map((name) => [name, false] as const),
  ]);
}

function boxed(env: Env, value: FlagValue): Task<Reference> {
  if (typeof value === 'boolean') return box(env, { kind: 'Z', value: Number(value), high: 0 });
  return box(env, { kind: 'J', value: lowWord(BigInt(value)), high: highWord(BigInt(value)) });
}

function* newFlag(env: Env, name: string, value: FlagValue): Task<Reference> {
  const { classes, initializer, options, strings } = env.vm;
  const origins = classes.bootClass(ORIGIN);
  yield* initializer.initialize(env, origins);
  const isGiven = name === 'MaxHeapSize' && options.maxHeapBytes !== undefined;
  const origin = origins.requireField(isGiven ? 'VM_CREATION' : 'DEFAULT').value;
  const [isWriteable, isExternal] = [0, 1];
  const words = [strings.create(name), yield* boxed(env, value), isWriteable, isExternal, origin];
  return yield* construct(
    env,
    FLAG,
    `(Ljava/lang/String;Ljava/lang/Object;ZZL${ORIGIN};)V`,
    ...words,
  );
}

export const flags: NativeClass = {
  className: FLAG,
  methods: {
    initialize: nothingToDo,
    getInternalFlagCount: ({ vm }) => flagsOf(vm).size,
    getAllFlagNames: ({ vm }) => vm.strings.createArray([...flagsOf(vm).keys()]),

    /** With no names, it gives all. Returns how many it found. */
    *getFlags(env, names: ObjectArray | null, results: ObjectArray) {
      const wanted = names?.data.map(textOf);
      const found = [...flagsOf(env.vm)].filter(([name]) => wanted?.includes(name) ?? true);
      for (const [index, [name, value]] of found.entries())
        results.data[index] = yield* newFlag(env, name, value);
      return found.length;
    },
  },
};

export const hotSpotDiagnostic: NativeClass = {
  className: 'com/sun/management/internal/HotSpotDiagnostic',
  methods: {
    /** Programs dump their heap to explain a failure, and are ready for the dump to fail too. */
    dumpHeap0({ vm }) {
      const message = 'racecheck cannot write a heap dump';
      vm.host.warn(`${message}; the program gets an IOException`);
      throw new JavaError('java/io/IOException', message);
    },
  },
};
