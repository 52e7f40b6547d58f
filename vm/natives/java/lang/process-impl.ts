import { actAsHelper, agentAttachedBy } from '../../../agents/attach-helper.js';
import { type ByteArray, bytesOf, type JavaArray } from '../../../heap/java-array.js';
import { ioException } from '../../../os/exceptions.js';
import { Subprocesses } from '../../../os/outside/subprocesses.js';
import { type NativeClass, nothingToDo } from '../../native.js';

const NO_PIPE = -1;

/** A block holds C strings, one after the other. */
function stringsIn(block: ByteArray): string[] {
  return bytesOf(block).toString().split('\0').slice(0, -1);
}

function variablesIn(block: ByteArray): Record<string, string> {
  return Object.fromEntries(
    stringsIn(block).map((text) => [
      text.slice(0, text.indexOf('=')),
      text.slice(text.indexOf('=') + 1),
    ]),
  );
}

export const processImpl: NativeClass = {
  className: 'java/lang/ProcessImpl',
  methods: {
    init: nothingToDo,

    *forkAndExec(
      env,
      _self,
      _mechanism: number,
      _helper,
      program: ByteArray,
      argumentBlock: ByteArray,
      _argumentCount: number,
      environmentBlock: ByteArray | null,
      _variableCount: number,
      directory: ByteArray | null,
      descriptors: JavaArray<Int32Array>,
      mergesErrors: boolean,
    ) {
      const { vm } = env;
      const words = [...stringsIn(program), ...stringsIn(argumentBlock)];
      const agent = agentAttachedBy(words);
      if (agent !== undefined) {
        descriptors.data.fill(NO_PIPE);
        return vm.service(Subprocesses).addEnded(words, yield* actAsHelper(env, agent));
      }
      try {
        const { pid, pipes } = vm.service(Subprocesses).start({
          arguments: words,
          environment: environmentBlock === null ? undefined : variablesIn(environmentBlock),
          directory: directory === null ? undefined : stringsIn(directory)[0],
          descriptors: [...descriptors.data],
          mergesErrors,
        });
        descriptors.data.set(pipes);
        return pid;
      } catch (error) {
        throw ioException(
          vm.jdk.failedToExecute(vm.platform.errnoOf(error), vm.platform.reasonOf(error)),
        );
      }
    },
  },
};
