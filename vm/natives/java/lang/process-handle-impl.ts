/** `ProcessHandle`. */
import type { HeapObject } from '../../../heap/heap-object.js';
import type { JavaArray } from '../../../heap/java-array.js';
import { longWords, setLong } from '../../../heap/values.js';
import { users } from '../../../os/accounts.js';
import type { HostProcess } from '../../../os/host/process-table.js';
import { Subprocesses } from '../../../os/outside/subprocesses.js';
import { UNKNOWN_START, VisibleProcesses } from '../../../os/outside/visible-processes.js';
import type { Env } from '../../../task.js';
import { type NativeClass, nothingToDo } from '../../native.js';

type LongArray = JavaArray<Int32Array> | null;

const NOT_A_CHILD = -2;
const NO_PROCESS = -1;
const EVERY_PARENT = 0n;

function find({ vm }: Env, pid: bigint): HostProcess | undefined {
  return vm.service(VisibleProcesses).find(Number(pid));
}

/** Undefined if the pid has since gone to another process. */
function findStarted(env: Env, pid: bigint, start: bigint): HostProcess | undefined {
  const found = find(env, pid);
  const starts = [Number(start), found?.startMillis];
  return starts[0] === starts[1] || starts.includes(UNKNOWN_START) ? found : undefined;
}

function fill(array: LongArray, found: readonly HostProcess[], key: keyof HostProcess): void {
  const words = found.flatMap((each) => longWords(BigInt(each[key])));
  array?.data.set(words.slice(0, array.data.length));
}

export const processHandleImpl: NativeClass = {
  className: 'java/lang/ProcessHandleImpl',
  methods: {
    initNative: nothingToDo,
    getCurrentPid0: () => BigInt(process.pid),
    isAlive0: (env, pid: bigint) => BigInt(find(env, pid)?.startMillis ?? NO_PROCESS),
    parent0: (env, pid: bigint, start: bigint) =>
      BigInt(findStarted(env, pid, start)?.parent ?? NO_PROCESS),

    *waitForProcessExit0(env, pid: bigint) {
      const child = env.vm.service(Subprocesses).byPid.get(Number(pid));
      return child === undefined ? NOT_A_CHILD : yield* child.awaitExit(env);
    },

    destroy0(env, pid: bigint, start: bigint, forcibly: boolean) {
      if (findStarted(env, pid, start) === undefined) return false;
      return env.vm.service(VisibleProcesses).signal(Number(pid), forcibly ? 'SIGKILL' : 'SIGTERM');
    },

    /** Returns how many there are, which may be more than the arrays hold. */
    getProcessPids0(
      { vm },
      parent: bigint,
      pids: LongArray,
      parents: LongArray,
      starts: LongArray,
    ) {
      const processes = vm.service(VisibleProcesses);
      const found =
        parent === EVERY_PARENT ? processes.all() : processes.childrenOf(Number(parent));
      fill(pids, found, 'pid');
      fill(parents, found, 'parent');
      fill(starts, found, 'startMillis');
      return found.length;
    },
  },
};

export const processInfo: NativeClass = {
  className: 'java/lang/ProcessHandleImpl$Info',
  methods: {
    initIDs: nothingToDo,

    /** Every part is optional. */
    info0(env, info: HeapObject, pid: bigint) {
      const { strings } = env.vm;
      const found = find(env, pid);
      const details = found && env.vm.service(VisibleProcesses).detailsOf(found.pid);
      if (found === undefined || details === undefined) return;
      const { user, executable, words } = details;
      setLong(info, '$startTime', BigInt(found.startMillis));
      info.$user = strings.createOrNull(users().find(({ id }) => id === user)?.name);
      info.$command = strings.createOrNull(executable);
      if (words.length === 0) return;
      info.$arguments = strings.createArray(words.slice(1));
      info.$commandLine = strings.create([executable ?? words[0], ...words.slice(1)].join(' '));
    },
  },
};
