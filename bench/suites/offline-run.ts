/** Runs other people's tests without a network, and measures them. It needs Linux and GNU time. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export interface Usage {
  /** Of all threads and child processes, in user and system mode. */
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
  /** The peak of the largest process. */
  readonly megabytes: number;
}

const KILOBYTES_PER_MEGABYTE = 1024;
const IN_NAMESPACE = [
  '--map-root-user',
  '--net',
  'sh',
  '-c',
  'ip link set lo up && exec "$@"',
  'sh',
];

export function requireOfflineRuns(): void {
  if (spawnSync('unshare', [...IN_NAMESPACE, 'time', '--version']).status === 0) return;
  throw new Error(
    'the suites run in a network namespace, which needs Linux, the right to "unshare -rn", ' +
      'and the programs ip and time (the Debian packages iproute2 and time)',
  );
}

/** Runs the command in `folder`, with only the loopback interface. Both its streams are `output`. */
export function runOffline(
  command: readonly string[],
  folder: string,
  env: NodeJS.ProcessEnv = {},
): Usage & { readonly output: string } {
  const usageFile = path.join(folder, 'usage.txt');
  const logFile = path.join(folder, 'output.txt');
  const log = fs.openSync(logFile, 'w');
  const time = ['time', '--quiet', '--format', '%U %S %e %M', '--output', usageFile];
  spawnSync('unshare', [...IN_NAMESPACE, ...time, ...command], {
    cwd: folder,
    env: { ...process.env, ...env },
    stdio: ['ignore', log, log],
  });
  fs.closeSync(log);
  const [user, system, wall, kilobytes] = fs.readFileSync(usageFile, 'utf8').split(' ').map(Number);
  return {
    cpuSeconds: user + system,
    wallSeconds: wall,
    megabytes: kilobytes / KILOBYTES_PER_MEGABYTE,
    output: fs.readFileSync(logFile, 'utf8'),
  };
}
