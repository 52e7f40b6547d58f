import {
  appendToBootClassPath,
  appendToSystemClassPath,
  BadAgentJar,
  loadAgent,
} from '../../../agents/agent-loading.js';
import type { Agent } from '../../../agents/agents.js';
import { isModifiable, redefineClasses, retransformClasses } from '../../../agents/redefinition.js';
import { classOf, type HeapObject } from '../../../heap/heap-object.js';
import { type ByteArray, bytesOf, type ObjectArray } from '../../../heap/java-array.js';
import { sizeOnHotSpot } from '../../../heap/object-size.js';
import { textOf } from '../../../heap/strings.js';
import type { Reference } from '../../../heap/values.js';
import { illegalArgument, JavaError, nonNull } from '../../../java-error.js';
import { mirrorArray } from '../../../reflection/reflected-members.js';
import type { Env } from '../../../task.js';
import type { NativeClass } from '../../native.js';

function agentAt({ vm }: Env, position: bigint): Agent {
  return vm.agents.all[Number(position)];
}

function settingTransformers(kind: 'transforms' | 'retransforms') {
  return (env: Env, _self: HeapObject, agent: bigint, has: boolean): void => {
    agentAt(env, agent)[kind] = has;
    env.vm.journal?.chores.noteTransformer();
  };
}

export const instrumentationImpl: NativeClass = {
  className: 'sun/instrument/InstrumentationImpl',
  methods: {
    jarFile: (env, _self, agent: bigint) => env.vm.strings.create(agentAt(env, agent).jar),
    isModifiableClass0: (_, _self, _agent, mirror: HeapObject) => isModifiable(classOf(mirror)),
    isRetransformClassesSupported0: (env, _self, agent: bigint) =>
      agentAt(env, agent).canRetransform,
    setHasTransformers: settingTransformers('transforms'),
    setHasRetransformableTransformers: settingTransformers('retransforms'),
    getObjectSize0: (_, _self, _agent, object: HeapObject) => BigInt(sizeOnHotSpot(object)),

    *retransformClasses0(env, _self, _agent, mirrors: ObjectArray) {
      const classes = mirrors.data.map((mirror) => classOf(nonNull(mirror)));
      yield* retransformClasses(env, classes);
    },

    *redefineClasses0(env, _self, _agent, array: ObjectArray) {
      const definitions = array.data as HeapObject[];
      const classes = definitions.map(({ $mClass }) => classOf($mClass as HeapObject));
      const files = definitions.map((each) => Buffer.from(bytesOf(each.$mClassFile as ByteArray)));
      yield* redefineClasses(env, classes, files);
    },

    getAllLoadedClasses0(env) {
      const classes = [...env.vm.classes.everyClass()].filter((cls) => !cls.isPrimitive);
      return mirrorArray(env, classes);
    },

    getInitiatedClasses0: (env, _self, _agent, loader: Reference) =>
      mirrorArray(env, [...env.vm.classes.loaderOf(loader).classes.values()]),

    *appendToClassLoaderSearch0(env, _self, _agent, jar: HeapObject, toBootLoader: boolean) {
      if (!toBootLoader) yield* appendToSystemClassPath(env.housekeeping(), textOf(jar));
      else if (!appendToBootClassPath(env.vm, textOf(jar))) throw illegalArgument();
    },

    *loadAgent0(env, jar: HeapObject) {
      try {
        yield* loadAgent(env, 'launcher', textOf(jar), '');
      } catch (error) {
        if (!(error instanceof BadAgentJar)) throw error;
        throw new JavaError('java/lang/InternalError', `agent load failed: ${error.message}`);
      }
    },
  },
};
