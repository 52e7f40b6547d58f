import fs from 'node:fs';
import { LaunchError } from '../../java-error.js';
import type { RuntimeImage } from '../../loading/runtime-image.js';
import { codeOf, type ErrorCode } from '../errno.js';
import type { Conventions } from './conventions.js';
import { LINUX } from './linux.js';
import { MACOS } from './macos.js';

const BASE_MODULE = 'java.base';
/** `O_DIRECT` is left out: it wants aligned buffers, which Node cannot make. */
const OPEN_FLAGS = [
  'O_WRONLY',
  'O_RDWR',
  'O_APPEND',
  'O_CREAT',
  'O_EXCL',
  'O_TRUNC',
  'O_SYNC',
  'O_DSYNC',
  'O_NOFOLLOW',
] as const;

type FileConstant =
  (typeof OPEN_FLAGS)[number] | 'AT_FDCWD' | 'AT_REMOVEDIR' | 'AT_SYMLINK_NOFOLLOW';

/** They differ between processors too, so the library's own list of them is the one to trust. */
function readFileConstants(image: RuntimeImage): Map<string, number> {
  const file = image.readClass(BASE_MODULE, 'sun/nio/fs/UnixConstants');
  if (file === undefined)
    throw new LaunchError(`${image.path} is not from a JDK for Linux or macOS, as it must be`);
  const constants = new Map<string, number>();
  for (const field of file.fields) {
    const index = field.attribute('ConstantValue')?.u2();
    if (index !== undefined && field.descriptor === 'I')
      constants.set(field.name, field.pool.int(index));
  }
  return constants;
}

/**
 * The system that the JDK's class library was built for, which need not be the host. Inside the VM
 * an error is a name and flags are Node's, and the natives translate through this at the border.
 */
export class Platform {
  readonly conventions: Conventions;
  private readonly fileConstants: ReadonlyMap<string, number>;

  constructor(image: RuntimeImage) {
    const isMacOs = image.readClass(BASE_MODULE, 'sun/nio/fs/MacOSXFileSystem') !== undefined;
    this.conventions = isMacOs ? MACOS : LINUX;
    this.fileConstants = readFileConstants(image);
  }

  /** Undefined for one that this JDK does not know, and so never passes. */
  fileConstant(name: FileConstant): number | undefined {
    return this.fileConstants.get(name);
  }

  hasFlag(flags: number, name: FileConstant): boolean {
    const bits = this.fileConstant(name) ?? 0;
    return bits !== 0 && (flags & bits) === bits;
  }

  /** Node's flags for those that the library passes to `open(2)`. */
  hostOpenFlags(flags: number): number {
    const wanted = OPEN_FLAGS.filter((name) => this.hasFlag(flags, name));
    return wanted.reduce((bits, name) => bits | fs.constants[name], fs.constants.O_RDONLY);
  }

  /** The number of a caught system error. Anything else is thrown on. */
  errnoOf(error: unknown): number {
    return this.describe(codeOf(error))[0];
  }

  /** The C library's message for a caught system error. Anything else is thrown on. */
  reasonOf(error: unknown): string {
    return this.describe(codeOf(error))[1];
  }

  strerror(errno: number): string {
    const known = Object.values(this.conventions.errors).find(([number]) => number === errno);
    return known?.[1] ?? `Unknown error ${errno}`;
  }

  /** As a C function tells of it: 0, or the number of the error of a system call in the action. */
  errnoAfter(action: () => unknown): number {
    try {
      action();
      return 0;
    } catch (error) {
      return this.errnoOf(error);
    }
  }

  /** An error too rare for the table passes for an I/O error, and keeps its name. */
  private describe(code: ErrorCode): readonly [number, string] {
    return this.conventions.errors[code] ?? [this.describe('EIO')[0], code];
  }
}
