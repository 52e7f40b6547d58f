import fs from 'node:fs';
import os from 'node:os';
import type { Vm } from '../vm.js';
import { Channel } from './channels/channel.js';
import { DiskFile } from './disk-file.js';
import { SystemError } from './errno.js';
import { FileMappings } from './file-mappings.js';
import type { OpenFile } from './open-file.js';
import {
  DeviceFile,
  RandomDevice,
  StandardInputFile,
  StandardOutputFile,
  StreamFile,
} from './stream-files.js';
import { identityOf } from './undo/entries.js';
import { FileChanges } from './undo/file-changes.js';

/** The table has no limit of its own. This is Linux's usual hard one. */
export const MAX_DESCRIPTORS = 1 << 20;
/** The standard streams have the numbers below this. */
const FIRST_FREE = 3;
/** Replacing a file's content takes a disk far longer than other calls do. */
const NANOS_PER_TRUNCATION = 300_000;
const RANDOM_DEVICES = new Set(['/dev/random', '/dev/urandom', '/dev/./random', '/dev/./urandom']);
/** The names of each standard stream, by its descriptor. */
const STANDARD_NAMES = ['stdin', 'stdout', 'stderr'].map((name, descriptor) => [
  `/dev/${name}`,
  `/dev/fd/${descriptor}`,
  `/proc/self/fd/${descriptor}`,
]);

/** The program's descriptors. Their numbers owe nothing to the host's, so every run gets the same. */
export class DescriptorTable {
  private readonly files: (OpenFile | undefined)[];
  /** The files of a search's checkpoint, which every schedule must find open. */
  readonly kept = new Set<OpenFile | undefined>();

  constructor(private readonly vm: Vm) {
    this.files = [
      new StandardInputFile(vm.stdin),
      new StandardOutputFile(1, vm.host),
      new StandardOutputFile(2, vm.host),
    ];
  }

  get openCount(): number {
    return this.files.filter((file) => file !== undefined).length;
  }

  get(descriptor: number): OpenFile {
    const file = this.files[descriptor];
    if (file === undefined) throw new SystemError('EBADF');
    return file;
  }

  /** Takes the flags and mode of `open(2)`. */
  open(path: string | Buffer, flags: number, mode: number): number {
    if (flags & fs.constants.O_TRUNC) this.vm.threads.clock.advance(NANOS_PER_TRUNCATION);
    // The file keeps its name, and these bytes are the program's, which will reuse them.
    const name = typeof path === 'string' ? path : Buffer.from(path);
    return this.add(this.openFile(name, flags, mode));
  }

  add(file: OpenFile): number {
    const free = this.files.indexOf(undefined, FIRST_FREE);
    const descriptor = free < 0 ? this.files.length : free;
    this.files[descriptor] = file;
    return descriptor;
  }

  /** As `dup2(2)`. */
  replace(descriptor: number, file: OpenFile | undefined): void {
    const old = this.get(descriptor);
    this.files[descriptor] = file;
    // A channel lives in the VM, and comes back with the checkpoint. A trial's closing does not reach the host.
    const staysOpen = this.kept.has(old) && !(old instanceof Channel && this.vm.trial !== null);
    if (!this.files.includes(old) && !staysOpen) old.close();
  }

  keepOpenFiles(): void {
    for (const file of this.files) this.kept.add(file);
  }

  /** Of the files on a disk that are open. */
  get identities(): string[] {
    return this.files.flatMap((file) => (file instanceof DiskFile ? file.identity : []));
  }

  /** The host's descriptor, for a call that changes the file's owner, permissions or times. */
  forSettingAttributes(descriptor: number): number {
    const file = this.get(descriptor);
    if (file instanceof DiskFile) this.vm.service(FileChanges).willSetAttributes(file);
    return file.hostDescriptor;
  }

  closeNewerFiles(): void {
    this.files.forEach((file, descriptor) => {
      if (file !== undefined && !this.kept.has(file)) this.replace(descriptor, undefined);
    });
  }

  duplicate(descriptor: number): number {
    return this.add(this.get(descriptor));
  }

  /** As in the JDK, a standard stream goes to `/dev/null`, so that no file takes its number. */
  close(descriptor: number): void {
    const isStandard = descriptor < FIRST_FREE;
    this.replace(
      descriptor,
      isStandard ? this.openFile(os.devNull, fs.constants.O_WRONLY, 0) : undefined,
    );
  }

  private openFile(path: string | Buffer, flags: number, mode: number): OpenFile {
    const name = path.toString();
    const standard = STANDARD_NAMES.findIndex((names) => names.includes(name));
    if (standard >= 0) return this.get(standard);
    const changes = this.vm.service(FileChanges);
    const host = changes.open(path, flags, mode);
    const status = fs.fstatSync(host, { bigint: true });
    if (RANDOM_DEVICES.has(name)) return new RandomDevice(host);
    if (status.isCharacterDevice()) return new DeviceFile(host);
    if (status.isFIFO() || status.isSocket()) return new StreamFile(host);
    const identity = identityOf(status);
    const mappings = this.vm.service(FileMappings);
    if (flags & fs.constants.O_TRUNC) mappings.truncated(identity, 0);
    return new DiskFile(
      host,
      identity,
      path,
      (flags & fs.constants.O_APPEND) !== 0,
      mappings,
      changes,
    );
  }
}
