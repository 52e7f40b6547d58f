/** The system calls of `java.nio.file`. */
import fs from 'node:fs';
import type { HeapObject } from '../../../../heap/heap-object.js';
import { setLong } from '../../../../heap/values.js';
import { type Account, groups, users } from '../../../../os/accounts.js';
import { javaBytes, stringAt } from '../../../../os/c-strings.js';
import { DescriptorTable } from '../../../../os/descriptor-table.js';
import { listDirectory } from '../../../../os/directories.js';
import { attempt, SystemError } from '../../../../os/errno.js';
import { throwingUnixException } from '../../../../os/exceptions.js';
import { timeFromMicros, timeFromNanos } from '../../../../os/file-times.js';
import { HandleTable } from '../../../../os/handle-table.js';
import { outputOf } from '../../../../os/host/commands.js';
import { PERMISSION_BITS } from '../../../../os/java-streams.js';
import { LineFiles } from '../../../../os/line-files.js';
import type { OpenFile } from '../../../../os/open-file.js';
import type { FileName } from '../../../../os/undo/entries.js';
import { FileChanges } from '../../../../os/undo/file-changes.js';
import type { Env } from '../../../../task.js';
import { NANOS_PER_SECOND } from '../../../../threads/virtual-clock.js';
import {
  alsoWithZero,
  type NativeClass,
  type NativeFunction,
  type NativeFunctions,
} from '../../../native.js';
import { EXTENDED_ATTRIBUTES } from './extended-attributes.js';

const CAPABILITIES = ['FUTIMES', 'FUTIMENS', 'LUTIMES', 'BIRTHTIME', 'XATTR'];
const NO_ACCOUNT = -1;
const END_OF_FILE = -1;
/**
 * Node has no `openat` family, but a path through this folder means the same. On a host without it,
 * the JDK is told that there is no such family.
 */
const OWN_DESCRIPTORS = '/proc/self/fd';
const EXACT = { bigint: true } as const;
const AS_BYTES = { encoding: 'buffer' } as const;

interface DirectoryStream {
  readonly names: Iterator<Buffer, undefined>;
  /** Closed with the stream. */
  readonly descriptor?: number;
}

class DirectoryStreams extends HandleTable<DirectoryStream> {}

function fileOf({ vm }: Env, descriptor: number): OpenFile {
  return vm.service(DescriptorTable).get(descriptor);
}

function hostOf(env: Env, descriptor: number): number {
  return fileOf(env, descriptor).hostDescriptor;
}

function changes({ vm }: Env): FileChanges {
  return vm.service(FileChanges);
}

function create(env: Env, path: bigint, make: (name: FileName) => void): void {
  changes(env).create(stringAt(env, path), make);
}

function setAt(env: Env, path: bigint, set: (name: FileName) => void): void {
  changes(env).setAttributes(stringAt(env, path), set);
}

function settable({ vm }: Env, descriptor: number): number {
  return vm.service(DescriptorTable).forSettingAttributes(descriptor);
}

function directoryPath(env: Env, descriptor: number): string {
  return `${OWN_DESCRIPTORS}/${hostOf(env, descriptor)}/`;
}

function pathAt(env: Env, directory: number, address: bigint): Buffer {
  const name = stringAt(env, address);
  if (name.indexOf('/') === 0 || directory === env.vm.platform.fileConstant('AT_FDCWD'))
    return name;
  return Buffer.concat([Buffer.from(directoryPath(env, directory)), name]);
}

function setTime(attributes: HeapObject, name: string, nanos: bigint): void {
  const fraction = ((nanos % NANOS_PER_SECOND) + NANOS_PER_SECOND) % NANOS_PER_SECOND;
  setLong(attributes, `$st_${name}_sec`, (nanos - fraction) / NANOS_PER_SECOND);
  // Early updates of JDK 17 lack the field for the birth time.
  if (`$st_${name}_nsec` in attributes) setLong(attributes, `$st_${name}_nsec`, fraction);
}

function fill(attributes: HeapObject, status: fs.BigIntStats): void {
  for (const name of ['mode', 'nlink', 'uid', 'gid'] as const)
    attributes[`$st_${name}`] = Number(status[name]) | 0;
  for (const name of ['ino', 'dev', 'rdev', 'size'] as const)
    setLong(attributes, `$st_${name}`, status[name]);
  for (const name of ['atime', 'mtime', 'ctime', 'birthtime'] as const)
    setTime(attributes, name, status[`${name}Ns`]);
}

/** Node takes an id as unsigned, except for the -1 that leaves it unchanged. */
function ids(user: number, group: number): [number, number] {
  const unsigned = (id: number): number => (id === NO_ACCOUNT ? id : id >>> 0);
  return [unsigned(user), unsigned(group)];
}

function nameOf(accounts: readonly Account[], id: number): string {
  const account = accounts.find((each) => each.id === id);
  if (account === undefined) throw new SystemError('ENOENT');
  return account.name;
}

function idOf(accounts: readonly Account[], name: Buffer): number {
  return accounts.find((each) => each.name === name.toString())?.id ?? NO_ACCOUNT;
}

function open({ vm }: Env, path: Buffer, flags: number, mode: number): number {
  return vm.service(DescriptorTable).open(path, vm.platform.hostOpenFlags(flags), mode);
}

const DESCRIPTORS: NativeFunctions = {
  open0: (env, path: bigint, flags: number, mode: number) =>
    open(env, stringAt(env, path), flags, mode),
  openat0: (env, directory: number, path: bigint, flags: number, mode: number) =>
    open(env, pathAt(env, directory, path), flags, mode),
  dup: ({ vm }, descriptor: number) => vm.service(DescriptorTable).duplicate(descriptor),
  close0: ({ vm }, descriptor: number) => vm.service(DescriptorTable).close(descriptor),

  *read(env, descriptor: number, address: bigint, limit: number) {
    return yield* fileOf(env, descriptor).read(env, env.vm.memory.bytes(address, limit));
  },

  *write(env, descriptor: number, address: bigint, count: number) {
    return yield* fileOf(env, descriptor).send(env, env.vm.memory.bytes(address, count));
  },

  rewind({ vm }, stream: bigint) {
    vm.service(LineFiles).get(stream).next = 0;
  },

  getlinelen({ vm }, stream: bigint) {
    const file = vm.service(LineFiles).get(stream);
    return file.next < file.lines.length ? file.lines[file.next++].length + 1 : END_OF_FILE;
  },
};

function makeFifo(name: FileName, mode: number): void {
  // To make a plain file first finds out what is wrong with the name, which the tool would not tell.
  fs.closeSync(fs.openSync(name, 'wx', mode & PERMISSION_BITS));
  const permissions = (fs.statSync(name).mode & PERMISSION_BITS).toString(8);
  fs.unlinkSync(name);
  if (outputOf('mkfifo', ['-m', permissions, '--', name.toString()]) === undefined)
    throw new SystemError('ENOTSUP');
}

const NAMES: NativeFunctions = {
  getcwd: (env) => javaBytes(env, process.cwd()),
  link0: (env, existing: bigint, link: bigint) =>
    create(env, link, (name) => fs.linkSync(stringAt(env, existing), name)),
  symlink0: (env, target: bigint, link: bigint) =>
    create(env, link, (name) => fs.symlinkSync(stringAt(env, target), name)),
  unlink0: (env, path: bigint) => changes(env).remove(stringAt(env, path), fs.unlinkSync),
  rename0: (env, from: bigint, to: bigint) =>
    changes(env).rename(stringAt(env, from), stringAt(env, to)),
  mkdir0: (env, path: bigint, mode: number) =>
    create(env, path, (name) => fs.mkdirSync(name, mode)),
  rmdir0: (env, path: bigint) => changes(env).remove(stringAt(env, path), fs.rmdirSync),
  readlink0: (env, path: bigint) => javaBytes(env, fs.readlinkSync(stringAt(env, path), AS_BYTES)),
  realpath0: (env, path: bigint) =>
    javaBytes(env, fs.realpathSync.native(stringAt(env, path), AS_BYTES)),

  /** How the JDK copies a special file. Node can make none, and a standard tool makes a FIFO. */
  mknod0(env, path: bigint, mode: number) {
    const { S_IFMT, S_IFIFO } = fs.constants;
    if ((mode & S_IFMT) !== S_IFIFO) throw new SystemError('ENOTSUP');
    create(env, path, (name) => makeFifo(name, mode));
  },

  unlinkat0(env, directory: number, path: bigint, flags: number) {
    const remove = env.vm.platform.hasFlag(flags, 'AT_REMOVEDIR') ? fs.rmdirSync : fs.unlinkSync;
    changes(env).remove(pathAt(env, directory, path), remove);
  },

  renameat0(env, fromDirectory: number, from: bigint, toDirectory: number, to: bigint) {
    changes(env).rename(pathAt(env, fromDirectory, from), pathAt(env, toDirectory, to));
  },
};

const DIRECTORIES: NativeFunctions = {
  opendir0(env, path: bigint) {
    return env.vm
      .service(DirectoryStreams)
      .add({ names: listDirectory(stringAt(env, path)).values() });
  },

  fdopendir(env, descriptor: number) {
    const names = listDirectory(directoryPath(env, descriptor)).values();
    return env.vm.service(DirectoryStreams).add({ names, descriptor });
  },

  readdir(env, stream: bigint) {
    const name = env.vm.service(DirectoryStreams).get(stream).names.next().value;
    return name === undefined ? null : javaBytes(env, name);
  },

  closedir({ vm }, stream: bigint) {
    const { descriptor } = vm.service(DirectoryStreams).remove(stream);
    if (descriptor !== undefined) vm.service(DescriptorTable).close(descriptor);
  },
};

const STATUS: NativeFunctions = {
  stat0: (env, path: bigint, into: HeapObject) =>
    fill(into, fs.statSync(stringAt(env, path), EXACT)),
  lstat0: (env, path: bigint, into: HeapObject) =>
    fill(into, fs.lstatSync(stringAt(env, path), EXACT)),
  fstat: (env, descriptor: number, into: HeapObject) =>
    fill(into, fs.fstatSync(hostOf(env, descriptor), EXACT)),
  stat1: (env, path: bigint) => (attempt(() => fs.statSync(stringAt(env, path)))?.mode ?? 0) | 0,
  access0: (env, path: bigint, mode: number) => fs.accessSync(stringAt(env, path), mode),
  exists0: (env, path: bigint) => fs.existsSync(stringAt(env, path)),

  fstatat0(env, directory: number, path: bigint, flags: number, into: HeapObject) {
    const stat = env.vm.platform.hasFlag(flags, 'AT_SYMLINK_NOFOLLOW') ? fs.lstatSync : fs.statSync;
    fill(into, stat(pathAt(env, directory, path), EXACT));
  },

  statvfs0(env, path: bigint, into: HeapObject) {
    const store = fs.statfsSync(stringAt(env, path), EXACT);
    setLong(into, '$f_frsize', store.bsize);
    for (const name of ['blocks', 'bfree', 'bavail'] as const)
      setLong(into, `$f_${name}`, store[name]);
  },
};

const ATTRIBUTES: NativeFunctions = {
  chown0: (env, path: bigint, user: number, group: number) =>
    setAt(env, path, (name) => fs.chownSync(name, ...ids(user, group))),
  lchown0: (env, path: bigint, user: number, group: number) =>
    setAt(env, path, (name) => fs.lchownSync(name, ...ids(user, group))),
  fchown: (env, descriptor: number, user: number, group: number) =>
    fs.fchownSync(settable(env, descriptor), ...ids(user, group)),
  chmod0: (env, path: bigint, mode: number) =>
    setAt(env, path, (name) => fs.chmodSync(name, mode & PERMISSION_BITS)),
  fchmod: (env, descriptor: number, mode: number) =>
    fs.fchmodSync(settable(env, descriptor), mode & PERMISSION_BITS),

  utimes0(env, path: bigint, accessed: bigint, modified: bigint) {
    setAt(env, path, (name) =>
      fs.utimesSync(name, timeFromMicros(accessed), timeFromMicros(modified)),
    );
  },

  lutimes0(env, path: bigint, accessed: bigint, modified: bigint) {
    setAt(env, path, (name) =>
      fs.lutimesSync(name, timeFromMicros(accessed), timeFromMicros(modified)),
    );
  },

  futimes(env, descriptor: number, accessed: bigint, modified: bigint) {
    fs.futimesSync(settable(env, descriptor), timeFromMicros(accessed), timeFromMicros(modified));
  },

  futimens(env, descriptor: number, accessed: bigint, modified: bigint) {
    fs.futimesSync(settable(env, descriptor), timeFromNanos(accessed), timeFromNanos(modified));
  },

  utimensat0(
    env,
    directory: number,
    path: bigint,
    accessed: bigint,
    modified: bigint,
    flags: number,
  ) {
    const set = env.vm.platform.hasFlag(flags, 'AT_SYMLINK_NOFOLLOW')
      ? fs.lutimesSync
      : fs.utimesSync;
    changes(env).setAttributes(pathAt(env, directory, path), (name) =>
      set(name, timeFromNanos(accessed), timeFromNanos(modified)),
    );
  },

  fchmodat0: (env, directory: number, path: bigint, mode: number) =>
    changes(env).setAttributes(pathAt(env, directory, path), (name) =>
      fs.chmodSync(name, mode & PERMISSION_BITS),
    ),
};

const ACCOUNTS: NativeFunctions = {
  getpwuid: (env, id: number) => javaBytes(env, nameOf(users(), id)),
  getgrgid: (env, id: number) => javaBytes(env, nameOf(groups(), id)),
  getpwnam0: (env, name: bigint) => idOf(users(), stringAt(env, name)),
  getgrnam0: (env, name: bigint) => idOf(groups(), stringAt(env, name)),
};

const RENAMED = 'fchmod fchown fstat futimens futimes read readdir write';

function returningErrno(native: NativeFunction): NativeFunction {
  return (env, ...args) => env.vm.platform.errnoAfter(() => native(env, ...args));
}

/** From JDK 21 on these two return the error, to spare an exception for a file that is absent. */
const RETURNING_ERRNO: NativeFunctions = {
  'stat0(JLsun/nio/fs/UnixFileAttributes;)I': returningErrno(STATUS.stat0),
  'access0(JI)I': returningErrno(STATUS.access0),
};

export const unixNativeDispatcher: NativeClass = {
  className: 'sun/nio/fs/UnixNativeDispatcher',
  methods: {
    ...throwingUnixException(
      alsoWithZero(RENAMED, {
        ...DESCRIPTORS,
        ...NAMES,
        ...DIRECTORIES,
        ...STATUS,
        ...ATTRIBUTES,
        ...EXTENDED_ATTRIBUTES,
        ...ACCOUNTS,
      }),
    ),
    ...RETURNING_ERRNO,
    fchmodatNoFollowSupported0: () => false,
    strerror: (env, errno: number) => javaBytes(env, env.vm.platform.strerror(errno)),

    /** The JDK's own constants give the bits, which change between versions. */
    init({ vm }) {
      const wanted = fs.existsSync(OWN_DESCRIPTORS) ? [...CAPABILITIES, 'OPENAT'] : CAPABILITIES;
      return vm.classes
        .bootClass(unixNativeDispatcher.className)
        .staticFields.filter(({ name }) => wanted.includes(name.replace('SUPPORTS_', '')))
        .reduce((bits, { value }) => bits | (value as number), 0);
    },
  },
};
