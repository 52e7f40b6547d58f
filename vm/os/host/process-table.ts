/** The host's processes: from `/proc` where there is one, and else from `ps`. */
import fs from 'node:fs';
import { attempt } from '../errno.js';
import { outputOf } from './commands.js';

export interface HostProcess {
  readonly pid: number;
  readonly parent: number;
  readonly startMillis: number;
}

export interface ProcessDetails {
  readonly user: number;
  /** Undefined if it is not ours to know. */
  readonly executable: string | undefined;
  /** The first is the name that the process was given. */
  readonly words: readonly string[];
}

/** The places of these in `/proc/PID/stat`, counted from after the command's name. */
const STAT = { parent: 1, startTicks: 19 };
const MILLIS_PER_TICK = 10;
const PS_COLUMNS = ['pid', 'ppid', 'uid', 'lstart', 'args'].flatMap((name) => ['-o', `${name}=`]);
/** The start is such as `Thu Jan  1 09:30:00 2026`. */
const PS_LINE = /^ *(\d+) +(\d+) +(-?\d+) +(\w+ +\w+ +\d+ +[\d:]+ +\d+) +(.*)$/gm;

/** Undefined on a host without `/proc`. */
function bootMillis(): number | undefined {
  const seconds = /^btime (\d+)/m.exec(
    attempt(() => fs.readFileSync('/proc/stat', 'latin1')) ?? '',
  );
  return seconds === null ? undefined : Number(seconds[1]) * 1000;
}

function readProc(pid: number, boot: number): HostProcess[] {
  const stat = attempt(() => fs.readFileSync(`/proc/${pid}/stat`, 'latin1'));
  if (stat === undefined) return [];
  const fields = stat
    .slice(stat.lastIndexOf(')') + 2)
    .split(' ')
    .map(Number);
  const startMillis = boot + fields[STAT.startTicks] * MILLIS_PER_TICK;
  return [{ pid, parent: fields[STAT.parent], startMillis }];
}

/** Of one process, or of all. `ps` does not tell a blank in an argument from one between two. */
export function askPs(pid?: number): (HostProcess & ProcessDetails)[] {
  const chosen = pid === undefined ? ['-A'] : ['-p', String(pid)];
  const output = outputOf('ps', ['-ww', ...chosen, ...PS_COLUMNS]) ?? '';
  return [...output.matchAll(PS_LINE)].map(([, own, parent, user, start, line]) => {
    const words = line.trim().split(/ +/);
    return {
      pid: Number(own),
      parent: Number(parent),
      startMillis: Date.parse(`${start} UTC`),
      user: Number(user) | 0,
      executable: words[0],
      words,
    };
  });
}

export function hostProcesses(): HostProcess[] {
  const boot = bootMillis();
  if (boot === undefined) return askPs();
  const pids = fs.readdirSync('/proc').map(Number).filter(Number.isInteger);
  return pids.sort((a, b) => a - b).flatMap((pid) => readProc(pid, boot));
}

export function hostProcess(pid: number): HostProcess | undefined {
  const boot = bootMillis();
  return (boot === undefined ? askPs(pid) : readProc(pid, boot))[0];
}

/** Tells it from an earlier process that had its id, even if the clock is set meanwhile. */
export function identityOf({ pid, startMillis }: HostProcess): string {
  const boot = attempt(() => fs.readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').trim());
  const sinceBoot = readProc(pid, 0).at(0)?.startMillis;
  return `${pid} ${boot === undefined ? startMillis : `${boot}+${sinceBoot}`}`;
}

/** Undefined if it is not ours to know. Unlike the first of its words, it may hold a blank. */
export function executableOf(pid: number): string | undefined {
  if (bootMillis() === undefined) return outputOf('ps', ['-o', 'comm=', '-p', String(pid)])?.trim();
  return attempt(() => fs.readlinkSync(`/proc/${pid}/exe`));
}

export function detailsOf(pid: number): ProcessDetails | undefined {
  if (bootMillis() === undefined) return askPs(pid)[0];
  return attempt(() => ({
    user: fs.statSync(`/proc/${pid}`).uid | 0,
    executable: executableOf(pid),
    words: fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0').slice(0, -1),
  }));
}
