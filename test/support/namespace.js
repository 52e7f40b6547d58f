/**
 * Runs commands in Linux namespaces of their own, whose network is only the loopback and whose names
 * come from `loopback-resolver.js`. Nothing that runs there can ask a real resolver.
 */
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { execute, ROOT } from './processes.js';
import { writeFiles } from './workspace.js';

const UNSHARE = ['--map-root-user', '--net', '--mount'];
const RESOLVER = path.join(ROOT, 'test', 'support', 'loopback-resolver.js');
const CONFIGURATION = {
  hosts: '127.0.0.1 localhost\n',
  'resolv.conf': 'nameserver 127.0.0.1\noptions attempts:1 timeout:30\n',
  'nsswitch.conf': 'passwd: files\ngroup: files\nhosts: files dns\n',
};
const SET_UP = [
  'PATH=$PATH:/usr/sbin:/sbin ip link set lo up multicast on',
  // The C library would ask a caching daemon first, which is outside.
  '{ [ ! -d /var/run/nscd ] || mount -t tmpfs none /var/run/nscd; }',
];
const HIDE_KERNEL_FILES = [
  'stat=$(cat /proc/self/stat)',
  'mount -t tmpfs none /proc',
  'mount -t tmpfs none /sys',
  // On Linux, Node itself reads the size of its memory from this file.
  'mkdir /proc/self && echo "$stat" > /proc/self/stat',
];

/** `folder` holds what stands in for the files of `/etc`. */
function script(folder, hidesKernelFiles) {
  return [
    ...SET_UP,
    ...Object.keys(CONFIGURATION).map((name) => `mount --bind ${folder}/${name} /etc/${name}`),
    ...(hidesKernelFiles ? HIDE_KERNEL_FILES : []),
    'exec "$@"',
  ].join(' && ');
}

export const HAS_NAMESPACES =
  spawnSync('unshare', [...UNSHARE, 'sh', '-c', script('/etc', true), 'sh', 'true']).status === 0;

/** With `hidesKernelFiles`, `/proc` and `/sys` are as empty as on a Mac. */
export function inNamespace(command, { cwd, hidesKernelFiles = false, ...options }) {
  writeFiles(path.join(cwd, 'etc'), CONFIGURATION);
  const shell = ['sh', '-c', script('etc', hidesKernelFiles), 'sh'];
  const words = [...UNSHARE, ...shell, process.execPath, RESOLVER, ...command];
  return execute('unshare', words, { cwd, ...options });
}
