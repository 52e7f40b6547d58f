/**
 * What the VM's own code throws. Only natives and cold paths throw in JavaScript: between Java
 * frames an exception travels in the thread's `unwinding` flag.
 */
import type { HeapObject } from './heap/heap-object.js';

/** A Java exception that is yet to be constructed. It is no `Error`, to skip V8's stack capture. */
export class JavaError {
  constructor(
    readonly className: string,
    readonly message: string | null = null,
    readonly cause: HeapObject | null = null,
  ) {}
}

/** A Java exception object on its way through the VM's own code. */
export class Thrown {
  constructor(readonly exception: HeapObject) {}
}

/**
 * The program needs what racecheck lacks. That ends the run, or in a test leaves the test unchecked
 * (`testing/unchecked-tests.ts`). Either way it never passes for a clean run.
 */
export class Unsupported extends Error {}

/** The program exits, with a status that would hide that it was not checked. This ends any run. */
export class UnsupportedExit extends Unsupported {}

/** The target or the JDK cannot be run. The message is one line for the user. */
export class LaunchError extends Error {}

/** The program has called `Runtime.halt`, as `System.exit` does in the end. */
export class Halt {
  constructor(readonly status: number) {}
}

export function nullPointer(): JavaError {
  return new JavaError('java/lang/NullPointerException');
}

export function illegalArgument(message: string | null = null): JavaError {
  return new JavaError('java/lang/IllegalArgumentException', message);
}

export function incompatibleChange(message: string): JavaError {
  return new JavaError('java/lang/IncompatibleClassChangeError', message);
}

export function nonNull<T>(value: T | null): T {
  if (value === null) throw nullPointer();
  return value;
}
