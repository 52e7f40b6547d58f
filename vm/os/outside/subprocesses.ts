/** The processes that the program starts. They run on the host. */
import fs from 'node:fs';
import path from 'node:path';
import type { Program } from '../../host.js';
import type { Env, Task } from '../../task.js';
import { notifyWatchers, type Watchable } from '../../threads/io-waits.js';
import { NANOS_PER_MILLI } from '../../threads/virtual-clock.js';
import type { Vm } from '../../vm.js';
import { Poll } from '../channels/channel.js';
import type { Link } from '../channels/link.js';
import { StreamChannel } from '../channels/stream-channel.js';
import { DescriptorTable } from '../descriptor-table.js';
import { attempt, succeeds, SystemError } from '../errno.js';
import { OuterLink } from './outer-link.js';
import { Outside } from './outside.js';
import type { Command, Stdio } from './protocol.js';

/** In place of a descriptor: a pipe is wanted, or none was made. */
const PIPE = -1;
const DEFAULT_PATH = '/bin:/usr/bin';
/** Linux allows the most, 2^22. */
const BEYOND_HOST_PIDS = 2 ** 23;
const CHUNK_BYTES = 1 << 16;

export interface ProcessRequest extends Omit<Command, 'file' | 'stdio'> {
  /** The program's descriptors for the three standard streams. */
  readonly descriptors: readonly number[];
}

export class Subprocess implements Watchable {
  readonly watchers = new Set<() => void>();
  status: number | null = null;

  constructor(
    readonly pid: number,
    readonly startMillis: number,
    readonly file: string,
    readonly words: readonly string[],
  ) {}

  reachesOutside(): boolean {
    return true;
  }

  *awaitExit(env: Env): Task<number> {
    while (this.status === null)
      yield* env.vm.threads.io.until(env, this, () => this.status !== null);
    return this.status;
  }
}

/** Java searches its own `PATH`, where Node would search the new process's. */
function findExecutable(name: string, directory = '.'): string {
  const folders = name.includes('/')
    ? ['']
    : (process.env.PATH ?? DEFAULT_PATH).split(path.delimiter);
  const files = folders
    .map((folder) => path.resolve(directory, folder, name))
    .filter((file) => fs.existsSync(file));
  const found = files.find(
    (file) => fs.statSync(file).isFile() && succeeds(() => fs.accessSync(file, fs.constants.X_OK)),
  );
  if (found === undefined) throw new SystemError(files.length > 0 ? 'EACCES' : 'ENOENT');
  return found;
}

/** Copies one process's output to the next one's input, and calls `done` when either has ended. */
function relay(from: Link, to: Link, done: () => void): void {
  const pump = (): void => {
    while (from.readiness() & Poll.in && to.readiness() & Poll.out) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, to.room()));
      if (attempt(() => to.write(chunk.subarray(0, from.read(chunk, null)), null))) continue;
      for (const link of [from, to]) link.watchers.delete(pump);
      return done();
    }
  };
  for (const link of [from, to]) link.watchers.add(pump);
  pump();
}

export class Subprocesses {
  readonly byPid = new Map<number, Subprocess>();
  private readonly outside: Outside;
  private readonly table: DescriptorTable;

  constructor(private readonly vm: Vm) {
    this.outside = vm.service(Outside);
    this.table = vm.service(DescriptorTable);
  }

  /** Returns the pid, and the program's descriptor for each pipe that it asked for. */
  start(request: ProcessRequest): { pid: number; pipes: number[] } {
    const { arguments: words, descriptors, directory, environment, mergesErrors } = request;
    const file = findExecutable(words[0], directory);
    const stdio = descriptors.map((descriptor) => this.stdioFor(descriptor));
    const id = this.outside.newId();
    const spawn = (program: Program): number => {
      const command = { ...program, directory, environment, stdio, mergesErrors };
      return this.outside.call({ type: 'spawn', id, command });
    };
    const program = { file, arguments: words };
    const pid = this.vm.host.startProcess?.(program, spawn) ?? spawn(program);
    const { clock } = this.vm.threads;
    this.follow(
      id,
      new Subprocess(pid, clock.startMillis + Math.floor(clock.now / NANOS_PER_MILLI), file, words),
    );
    return { pid, pipes: stdio.map((each, index) => this.connect(each, descriptors[index])) };
  }

  /** Stands for a process whose work the VM has done itself. Returns its pid. */
  addEnded(words: readonly string[], status: number): number {
    const subprocess = new Subprocess(BEYOND_HOST_PIDS + this.byPid.size, 0, words[0], words);
    subprocess.status = status;
    this.byPid.set(subprocess.pid, subprocess);
    return subprocess.pid;
  }

  private stdioFor(descriptor: number): Stdio {
    const file = descriptor === PIPE ? null : this.table.get(descriptor);
    if (file === null || file instanceof StreamChannel) return { pipe: this.outside.newId() };
    return { descriptor: file.hostDescriptor };
  }

  private connect(stdio: Stdio, given: number): number {
    if (!('pipe' in stdio)) return PIPE;
    const link = new OuterLink(this.outside, stdio.pipe);
    // While the process runs, it keeps time real. A pipe that is left open after that must not.
    this.outside.active.delete(link.id);
    if (given === PIPE) return this.table.add(new StreamChannel(this.vm, link));
    // A pipeline: the JDK may close its own descriptor of the earlier process's output.
    const held = this.table.duplicate(given);
    relay((this.table.get(held) as StreamChannel).link, link, () => {
      link.close(null, false);
      this.table.close(held);
    });
    return PIPE;
  }

  private follow(id: number, subprocess: Subprocess): void {
    this.byPid.set(subprocess.pid, subprocess);
    this.outside.active.add(id);
    this.outside.handle(id, (event) => {
      if (event.type !== 'exited') return;
      subprocess.status = event.status;
      this.outside.close(id);
      notifyWatchers(subprocess);
    });
  }
}
