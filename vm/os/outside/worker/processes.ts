import { type ChildProcess, spawn } from 'node:child_process';
import type net from 'node:net';
import os from 'node:os';
import { setTimeout } from 'node:timers/promises';
import type { Command, Post } from '../protocol.js';
import { socketPair } from './socket-pair.js';
import { failure, type Streams } from './streams.js';

/** The JDK adds this to the number of the signal that ended a process, as shells do. */
const SIGNAL_BASE = 128;
/** How long to wait for the end of its output, which a process that it started may hold open. */
const LAST_OUTPUT_MILLIS = 100;
const STDOUT = 1;

/** When a process has ended, the JDK takes what its pipes hold and closes them. So that comes first. */
function reportExit(
  id: number,
  child: ChildProcess,
  outputs: readonly net.Socket[],
  post: Post,
): void {
  const ends = outputs.map((output) => new Promise((resolve) => output.on('close', resolve)));
  child.on('exit', (code, signal) => {
    const status = code ?? SIGNAL_BASE + os.constants.signals[signal as NodeJS.Signals];
    const report = (): void => post({ type: 'exited', id, status });
    for (const output of outputs) output.on('pause', () => output.resume()).resume();
    void Promise.race([Promise.all(ends), setTimeout(LAST_OUTPUT_MILLIS)]).then(report);
  });
}

/** A pipe that Node makes serves one descriptor, so one for stdout and stderr alike is made here. */
export async function startProcess(
  id: number,
  command: Command,
  streams: Streams,
  post: Post,
): Promise<void> {
  const { stdio, mergesErrors } = command;
  const [near, far] = mergesErrors && 'pipe' in stdio[STDOUT] ? await socketPair() : [];
  const given: (number | 'pipe' | net.Socket)[] = stdio.map((each) =>
    'pipe' in each ? 'pipe' : each.descriptor,
  );
  if (mergesErrors) given.fill(far ?? given[STDOUT], STDOUT);
  const [argv0, ...rest] = command.arguments;
  let child: ChildProcess;
  try {
    child = spawn(command.file, rest, {
      argv0,
      cwd: command.directory,
      env: command.environment,
      stdio: given,
    });
  } finally {
    far?.destroy();
  }
  child.on('error', (error) => post(failure(id, error)));
  if (child.pid === undefined) return;
  post({ type: 'done', id, value: child.pid });
  const pipes = [child.stdin, near ?? child.stdout, child.stderr] as (net.Socket | null)[];
  stdio.forEach((each, index) => {
    if (!('pipe' in each)) return;
    if (pipes[index] === null) post({ type: 'ended', id: each.pipe });
    else streams.add(each.pipe, pipes[index]);
  });
  reportExit(
    id,
    child,
    pipes.slice(STDOUT).filter((pipe) => pipe !== null),
    post,
  );
}
