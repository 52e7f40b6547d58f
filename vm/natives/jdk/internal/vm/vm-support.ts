/** What the JDK's tools and its incubating and foreign interfaces ask about the VM. */
import type { HeapObject } from '../../../../heap/heap-object.js';
import { callVirtual } from '../../../../task.js';
import { Jni } from '../../../jni.js';
import type { NativeClass } from '../../../native.js';
import { runtimeArguments } from '../misc/vm.js';

const PUT = 'setProperty(Ljava/lang/String;Ljava/lang/String;)Ljava/lang/Object;';
/** HotSpot's answer when it has no compiler for vectors. The JDK then computes lane by lane. */
const NO_VECTOR_REGISTERS = -1;

export const vmSupport: NativeClass = {
  className: 'jdk/internal/vm/VMSupport',
  methods: {
    /** Where tools look for running JVMs. HotSpot does not let `java.io.tmpdir` move it. */
    getVMTemporaryDirectory: ({ vm }) => vm.strings.create('/tmp'),

    *initAgentProperties(env, properties: HeapObject) {
      const { options, strings } = env.vm;
      const { target, programArguments } = options;
      const command = [target.kind === 'jar' ? target.path : target.mainClass, ...programArguments];
      const entries = {
        'sun.java.command': command.join(' '),
        'sun.jvm.args': runtimeArguments(options).join(' '),
        'sun.jvm.flags': '',
      };
      for (const [key, value] of Object.entries(entries))
        yield* callVirtual(env, properties, PUT, strings.create(key), strings.create(value));
      return properties;
    },
  },
};

export const vectorSupport: NativeClass = {
  className: 'jdk/internal/vm/vector/VectorSupport',
  methods: {
    registerNatives: () => 0,
    getMaxLaneCount: () => NO_VECTOR_REGISTERS,
    getCPUFeatures: ({ vm }) => vm.strings.create(''),
  },
};

export const foreignLinkerSupport: NativeClass = {
  className: 'jdk/internal/vm/ForeignLinkerSupport',
  methods: {
    /** The JDK then throws the exception that it specifies for a platform without a linker. */
    isSupported0(env) {
      env.vm.service(Jni).refuseLinker(env);
      return false;
    },
  },
};

/** The linker that the JDK tries next, which stands on the C library libffi. */
export const fallbackLinker: NativeClass = {
  className: 'jdk/internal/foreign/abi/fallback/LibFallback',
  methods: { 'tryLoadLibrary()Z': () => false },
};
