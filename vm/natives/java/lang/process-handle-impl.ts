/** `ProcessHandle`, for this process and those that it starts. Of any other, only its life is known. */
import type { HeapObject } from '../../../heap/heap-object.js';
import type { JavaArray } from '../../../heap/java-array.js';
import { longWords, setLong } from '../../../heap/values.js';
import { Unsupported } from '../../../java-error.js';
import { currentUser } from '../../../os/accounts.js';
import { codeOf, succeeds } from '../../../os/errno.js';
import { type Subprocess, Subprocesses } from '../../../os/outside/subprocesses.js';
import type { Env } from '../../../task.js';
import { type NativeClass, nothingToDo } from '../../native.js';

type LongArray = JavaArray<Int32Array> | null;

const NOT_A_CHILD = -2;
const NO_PROCESS = -1n;
const UNKNOWN_START = 0n;

function runningChildren({ vm }: Env): Subprocess[] {
  return [...vm.service(Subprocesses).byPid.values()].filter(({ status }) => status === null);
}

function childOf({ vm }: Env, pid: bigint): Subprocess | undefined {
  return vm.service(Subprocesses).byPid.get(Number(pid));
}

function exists(pid: bigint): boolean {
  try {
    return pid > 0n && pid === BigInt.asIntN(32, pid) && process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function startMillis(env: Env, pid: bigint): bigint {
  if (pid === BigInt(process.pid)) return BigInt(env.vm.threads.clock.startMillis);
  const child = childOf(env, pid);
  if (child !== undefined) return child.status === null ? BigInt(child.startMillis) : NO_PROCESS;
  return exists(pid) ? UNKNOWN_START : NO_PROCESS;
}

function notOurs(): Unsupported {
  return new Unsupported(
    'the program asks about a process that it did not start, which is not supported',
  );
}

function fill(array: LongArray, values: readonly number[]): void {
  const words = longWords(...values.map(BigInt));
  array?.data.set(words.slice(0, array.data.length));
}

export const processHandleImpl: NativeClass = {
  className: 'java/lang/ProcessHandleImpl',
  methods: {
    initNative: nothingToDo,
    getCurrentPid0: () => BigInt(process.pid),
    isAlive0: startMillis,

    *waitForProcessExit0(env, pid: bigint) {
      const child = childOf(env, pid);
      return child === undefined ? NOT_A_CHILD : yield* child.awaitExit(env);
    },

    parent0(env, pid: bigint) {
      if (pid === BigInt(process.pid)) return BigInt(process.ppid);
      const child = childOf(env, pid);
      if (child === undefined) throw notOurs();
      return child.status === null ? BigInt(process.pid) : NO_PROCESS;
    },

    destroy0(env, pid: bigint, _start: bigint, forcibly: boolean) {
      const child = childOf(env, pid);
      if (child === undefined) throw notOurs();
      return (
        child.status === null &&
        succeeds(() => process.kill(child.pid, forcibly ? 'SIGKILL' : 'SIGTERM'))
      );
    },

    /** A parent of 0 asks for every process. The program sees those that it started. */
    getProcessPids0(env, parent: bigint, pids: LongArray, parents: LongArray, starts: LongArray) {
      const found = parent === 0n || parent === BigInt(process.pid) ? runningChildren(env) : [];
      fill(
        pids,
        found.map((each) => each.pid),
      );
      fill(
        parents,
        found.map(() => process.pid),
      );
      fill(
        starts,
        found.map((each) => each.startMillis),
      );
      return found.length;
    },
  },
};

export const processInfo: NativeClass = {
  className: 'java/lang/ProcessHandleImpl$Info',
  methods: {
    initIDs: nothingToDo,

    /** Every part is optional. This process's command would be racecheck's, so it is left out. */
    info0(env, info: HeapObject, pid: bigint) {
      const { strings } = env.vm;
      const start = startMillis(env, pid);
      if (start <= UNKNOWN_START) return;
      setLong(info, '$startTime', start);
      info.$user = strings.createOrNull(currentUser()?.username);
      const child = childOf(env, pid);
      if (child === undefined) return;
      info.$command = strings.create(child.file);
      info.$arguments = strings.createArray(child.words.slice(1));
    },
  },
};
