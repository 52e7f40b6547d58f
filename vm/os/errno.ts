/** Failed system calls, by the names of their codes. `platform/` has the numbers and the words. */
import os from 'node:os';

export type ErrorCode = keyof typeof os.constants.errno;

/** A failure that the VM finds itself. It has the `code` that Node's own errors have. */
export class SystemError {
  constructor(readonly code: ErrorCode) {}
}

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

/** The action's result, or undefined if a system call in it fails. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (isSystemError(error)) return undefined;
    throw error;
  }
}

export function succeeds(action: () => unknown): boolean {
  return attempt(() => [action()]) !== undefined;
}
