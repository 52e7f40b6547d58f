import path from 'node:path';
import type { Vm } from '../../vm.js';
import { codeOf, succeeds } from '../errno.js';
import {
  detailsOf,
  type HostProcess,
  hostProcess,
  hostProcesses,
  type ProcessDetails,
} from '../host/process-table.js';
import { sleep } from '../sleep.js';
import { type Subprocess, Subprocesses } from './subprocesses.js';

/** The start of a process of which only its life is known. */
export const UNKNOWN_START = 0;
/** The program's time may jump while it waits for a process to end, so the end is awaited first. */
const DYING = { looks: 20, millisBetween: 5 };

function exists(pid: number): boolean {
  try {
    return pid > 0 && pid === (pid | 0) && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/**
 * The host's processes as the program sees them. It is itself the JDK's `java`, its only children
 * are those that it started, and every start is a date on the program's own clock.
 */
export class VisibleProcesses {
  /** By pid and the host's start. The JDK tells processes apart by their starts, so none may change. */
  private readonly starts = new Map<string, number>();
  private readonly children: ReadonlyMap<number, Subprocess>;

  constructor(private readonly vm: Vm) {
    this.children = vm.service(Subprocesses).byPid;
  }

  find(pid: number): HostProcess | undefined {
    if (pid === process.pid)
      return { pid, parent: process.ppid, startMillis: this.vm.threads.clock.startMillis };
    const child = this.children.get(pid);
    if (child?.status === null) return { pid, parent: process.pid, startMillis: child.startMillis };
    if (child !== undefined || !exists(pid)) return undefined;
    const other = hostProcess(pid);
    return other ? this.onOwnClock(other) : { pid, parent: 0, startMillis: UNKNOWN_START };
  }

  childrenOf(parent: number): HostProcess[] {
    if (parent !== process.pid) return this.all().filter((each) => each.parent === parent);
    return [...this.children.keys()].flatMap((pid) => this.find(pid) ?? []);
  }

  all(): HostProcess[] {
    const others = hostProcesses().filter(
      ({ pid, parent }) => ![pid, parent].includes(process.pid),
    );
    return [
      this.find(process.pid) as HostProcess,
      ...this.childrenOf(process.pid),
      ...others.map((each) => this.onOwnClock(each)),
    ];
  }

  /** The program's own arguments would be racecheck's, so they are left out. */
  detailsOf(pid: number): ProcessDetails | undefined {
    const user = (process.getuid?.() ?? -1) | 0;
    if (pid === process.pid)
      return { user, executable: path.join(this.vm.options.jdkHome, 'bin', 'java'), words: [] };
    const child = this.children.get(pid);
    return child ? { user, executable: child.file, words: child.words } : detailsOf(pid);
  }

  signal(pid: number, signal: 'SIGTERM' | 'SIGKILL'): boolean {
    if (!succeeds(() => process.kill(pid, signal))) return false;
    for (let looks = 0; !this.children.has(pid) && looks < DYING.looks && exists(pid); looks++)
      sleep(DYING.millisBetween);
    return true;
  }

  private onOwnClock(other: HostProcess): HostProcess {
    const key = `${other.pid} ${other.startMillis}`;
    const startMillis = this.starts.get(key) ?? this.chooseStart(other);
    this.starts.set(key, startMillis);
    return { pid: other.pid, parent: other.parent, startMillis };
  }

  /** The JDK takes a process that is older than its parent for no child of it. */
  private chooseStart({ parent, startMillis }: HostProcess): number {
    const sinceLaunch = Math.round(startMillis - performance.timeOrigin);
    const shifted = this.vm.threads.clock.startMillis + sinceLaunch;
    return Math.max(shifted, this.find(parent)?.startMillis ?? UNKNOWN_START);
  }
}
