import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import type net from 'node:net';
import os from 'node:os';
import { setTimeout } from 'node:timers/promises';
import type { Command, Post } from '../protocol.js';
import { failure, type Streams } from './streams.js';

/** The JDK adds this to the number of the signal that ended a process, as shells do. */
const SIGNAL_BASE = 128;
/** How long to wait for the end of its output, which a process that it started may hold open. */
const LAST_OUTPUT_MILLIS = 100;

/** When a process has ended, the JDK takes what its pipes hold and closes them. So that comes first. */
function reportExit(id: number, child: ChildProcess, post: Post): void {
  child.on('exit', (code, signal) => {
    const status = code ?? SIGNAL_BASE + os.constants.signals[signal as NodeJS.Signals];
    const report = (): void => post({ type: 'exited', id, status });
    for (const output of [child.stdout, child.stderr])
      output?.on('pause', () => output.resume()).resume();
    void Promise.race([once(child, 'close'), setTimeout(LAST_OUTPUT_MILLIS)]).then(report, report);
  });
}

export function startProcess(id: number, command: Command, streams: Streams, post: Post): void {
  const [argv0, ...rest] = command.arguments;
  const child = spawn(command.file, rest, {
    argv0,
    cwd: command.directory,
    env: command.environment,
    stdio: command.stdio.map((each) => ('pipe' in each ? 'pipe' : each.descriptor)),
  });
  child.on('error', (error) => post(failure(id, error)));
  if (child.pid === undefined) return;
  post({ type: 'done', id, value: child.pid });
  command.stdio.forEach((each, index) => {
    if ('pipe' in each) streams.add(each.pipe, child.stdio[index] as net.Socket);
  });
  reportExit(id, child, post);
}
