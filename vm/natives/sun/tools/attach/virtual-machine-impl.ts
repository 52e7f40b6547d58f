/** The attach API, for a program that attaches to itself. HotSpot's socket is left out on both sides. */
import os from 'node:os';
import { attachAgent } from '../../../../agents/agent-loading.js';
import type { HeapObject } from '../../../../heap/heap-object.js';
import type { ObjectArray } from '../../../../heap/java-array.js';
import { textOf } from '../../../../heap/strings.js';
import type { Value } from '../../../../heap/values.js';
import { JavaError, Unsupported } from '../../../../java-error.js';
import type { JavaClass } from '../../../../loading/java-class.js';
import { call, callStatic, construct, type Env, type Task } from '../../../../task.js';
import { type NativeClass, nothingToDo } from '../../../native.js';

const CONSTRUCTOR = '<init>(Lcom/sun/tools/attach/spi/AttachProvider;Ljava/lang/String;)V';
const SERIALIZERS: Readonly<Record<string, string | undefined>> = {
  properties: 'serializePropertiesToByteArray()[B',
  agentProperties: 'serializeAgentPropertiesToByteArray()[B',
};

/** The bytes of HotSpot's answer to a command. */
function* answerTo(env: Env, command: string, [library, , argument]: readonly Value[]): Task {
  const serializer = SERIALIZERS[command];
  if (serializer !== undefined)
    return yield* callStatic(env, 'jdk/internal/vm/VMSupport', serializer);
  if (command !== 'load')
    throw new Unsupported(`the attach API's command "${command}" is not supported`);
  if (textOf(library) !== 'instrument')
    throw new Unsupported(`the native agent ${textOf(library)} cannot be loaded`);
  const status = yield* attachAgent(env, textOf(argument));
  return env.vm.heap.byteArrayOf(Buffer.from(`return code: ${status}\n`), env.place);
}

export const virtualMachineImpl: NativeClass = {
  className: 'sun/tools/attach/VirtualMachineImpl',
  methods: {
    // Only macOS has this, for the folder of the socket.
    getTempDir: ({ vm }) => vm.strings.create(os.tmpdir()),

    *[CONSTRUCTOR](env: Env, self: HeapObject, provider: HeapObject, id: HeapObject) {
      const superclass = self.cls.superclass as JavaClass;
      yield* call(env, superclass.requireMethod(CONSTRUCTOR), self, provider, id);
      if (Number(textOf(id)) !== process.pid)
        throw new Unsupported('the program attaches to another JVM, which is not supported');
      // `detach` clears it.
      self.$socket_path = id;
    },

    *'execute(Ljava/lang/String;[Ljava/lang/Object;)Ljava/io/InputStream;'(
      env,
      self: HeapObject,
      command: HeapObject,
      words: ObjectArray,
    ) {
      if (self.$socket_path === null)
        throw new JavaError('java/io/IOException', 'Detached from target VM');
      const answer = yield* answerTo(env, textOf(command), words.data);
      return yield* construct(env, 'java/io/ByteArrayInputStream', '([B)V', answer);
    },
  },
};

export const attachProvider: NativeClass = {
  className: 'sun/tools/attach/HotSpotAttachProvider',
  // It looks for HotSpot's counters, and accepts a JVM that has none.
  methods: { 'testAttachable(Ljava/lang/String;)V': nothingToDo },
};
