/** `ProcessHandle.current()`. Other processes are not supported. */
import type { HeapObject } from '../../../heap/heap-object.js';
import { setLong } from '../../../heap/values.js';
import { Unsupported } from '../../../java-error.js';
import { users } from '../../../os/accounts.js';
import type { Env } from '../../../task.js';
import { type NativeClass, nothingToDo } from '../../native.js';

function startMillis({ vm }: Env, pid: bigint): bigint {
  if (pid !== BigInt(process.pid))
    throw new Unsupported('the program asks about another process, which is not supported');
  return BigInt(vm.threads.clock.startMillis);
}

export const processHandleImpl: NativeClass = {
  className: 'java/lang/ProcessHandleImpl',
  methods: {
    initNative: nothingToDo,
    getCurrentPid0: () => BigInt(process.pid),
    isAlive0: startMillis,
  },
};

export const processInfo: NativeClass = {
  className: 'java/lang/ProcessHandleImpl$Info',
  methods: {
    initIDs: nothingToDo,

    /** Every part is optional. The command and the CPU time would be racecheck's, so they are left out. */
    info0(env, info: HeapObject, pid: bigint) {
      setLong(info, '$startTime', startMillis(env, pid));
      info.$user = env.vm.strings.createOrNull(
        users().find(({ id }) => id === process.getuid?.())?.name,
      );
    },
  },
};
