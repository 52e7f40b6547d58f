/** Failed system calls: their codes, their numbers, and the C library's words for them. */
import os from 'node:os';

export type ErrorCode = keyof typeof os.constants.errno;

/** A failure that the VM finds itself. It has the `code` that Node's own errors have. */
export class SystemError {
  constructor(readonly code: ErrorCode) {}
}

/** The JDK puts `strerror` into its exceptions, and Node words most of these differently. */
const MESSAGES: Readonly<Partial<Record<ErrorCode, string>>> = {
  EACCES: 'Permission denied',
  EADDRINUSE: 'Address already in use',
  EADDRNOTAVAIL: 'Cannot assign requested address',
  EAFNOSUPPORT: 'Address family not supported by protocol',
  EAGAIN: 'Resource temporarily unavailable',
  EBADF: 'Bad file descriptor',
  EBUSY: 'Device or resource busy',
  ECONNABORTED: 'Software caused connection abort',
  ECONNREFUSED: 'Connection refused',
  ECONNRESET: 'Connection reset by peer',
  EDQUOT: 'Disk quota exceeded',
  EEXIST: 'File exists',
  EFBIG: 'File too large',
  EHOSTUNREACH: 'No route to host',
  EINTR: 'Interrupted system call',
  EINVAL: 'Invalid argument',
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  EMFILE: 'Too many open files',
  EMLINK: 'Too many links',
  EMSGSIZE: 'Message too long',
  ENAMETOOLONG: 'File name too long',
  ENETUNREACH: 'Network is unreachable',
  ENFILE: 'Too many open files in system',
  ENODATA: 'No data available',
  ENODEV: 'No such device',
  ENOENT: 'No such file or directory',
  ENOEXEC: 'Exec format error',
  ENOMEM: 'Cannot allocate memory',
  ENOPROTOOPT: 'Protocol not available',
  ENOSPC: 'No space left on device',
  ENOSYS: 'Function not implemented',
  ENOTCONN: 'Transport endpoint is not connected',
  ENOTDIR: 'Not a directory',
  ENOTEMPTY: 'Directory not empty',
  ENOTSOCK: 'Socket operation on non-socket',
  ENOTSUP: 'Operation not supported',
  ENOTTY: 'Inappropriate ioctl for device',
  ENXIO: 'No such device or address',
  EOVERFLOW: 'Value too large for defined data type',
  EPERM: 'Operation not permitted',
  EPIPE: 'Broken pipe',
  ERANGE: 'Numerical result out of range',
  EROFS: 'Read-only file system',
  ESPIPE: 'Illegal seek',
  ESRCH: 'No such process',
  ESTALE: 'Stale file handle',
  ETIMEDOUT: 'Connection timed out',
  ETXTBSY: 'Text file busy',
  EXDEV: 'Invalid cross-device link',
};

/** Node's own errors and the VM's. */
export function isSystemError(error: unknown): error is SystemError {
  const { code } = error as { code?: unknown };
  return typeof code === 'string' && Object.hasOwn(os.constants.errno, code);
}

/** The code of a caught system error. Anything else is thrown on. */
export function codeOf(error: unknown): ErrorCode {
  if (isSystemError(error)) return error.code;
  throw error;
}

export function errnoOf(code: ErrorCode): number {
  return os.constants.errno[code];
}

export function strerror(errno: number): string {
  const known = Object.entries(MESSAGES).find(([code]) => errnoOf(code as ErrorCode) === errno);
  return known?.[1] ?? `Unknown error ${errno}`;
}

/** The C library's message for a caught system error. Anything else is thrown on. */
export function reasonOf(error: unknown): string {
  return strerror(errnoOf(codeOf(error)));
}

/** The action's result, or undefined if a system call in it fails. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (isSystemError(error)) return undefined;
    throw error;
  }
}

/** As a C function tells of it: 0, or the number of the error of a system call in the action. */
export function errnoAfter(action: () => unknown): number {
  try {
    action();
    return 0;
  } catch (error) {
    return errnoOf(codeOf(error));
  }
}

export function succeeds(action: () => unknown): boolean {
  return errnoAfter(action) === 0;
}
