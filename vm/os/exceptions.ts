/** Turns the failed system calls of a table of natives into the exceptions that the JDK expects. */
import { JavaError, Thrown } from '../java-error.js';
import { isTask, type NativeFunction, type NativeFunctions } from '../natives/native.js';
import { construct, type Env, type Task } from '../task.js';
import { codeOf, type ErrorCode } from './errno.js';

type Translation = (env: Env, error: unknown) => Task<JavaError | Thrown>;

function translating(native: NativeFunction, translate: Translation): NativeFunction {
  const mayBlock = isTask(native);
  return function* (env, ...args): Task<unknown> {
    try {
      const result = native(env, ...args);
      return mayBlock ? yield* result as Task<unknown> : result;
    } catch (error) {
      throw yield* translate(env, error);
    }
  };
}

function translatingAll(methods: NativeFunctions, translate: Translation): NativeFunctions {
  const entries = Object.entries(methods);
  return Object.fromEntries(entries.map(([name, each]) => [name, translating(each, translate)]));
}

export function ioException(message: string): JavaError {
  return new JavaError('java/io/IOException', message);
}

export function throwingIoException(methods: NativeFunctions): NativeFunctions {
  return translatingAll(methods, function* ({ vm }, error) {
    return ioException(vm.platform.reasonOf(error));
  });
}

/** `sun.nio.fs` picks the public exception from the number. */
export function throwingUnixException(methods: NativeFunctions): NativeFunctions {
  return translatingAll(methods, function* (env, error) {
    const errno = env.vm.platform.errnoOf(error);
    return new Thrown(yield* construct(env, 'sun/nio/fs/UnixException', '(I)V', errno));
  });
}

/** Any other failure is a plain `SocketException`. */
const SOCKET_EXCEPTIONS: Readonly<Partial<Record<ErrorCode, string>>> = {
  EACCES: 'BindException',
  EADDRINUSE: 'BindException',
  EADDRNOTAVAIL: 'BindException',
  ECONNREFUSED: 'ConnectException',
  EHOSTUNREACH: 'NoRouteToHostException',
  ENOTCONN: 'ConnectException',
  ETIMEDOUT: 'ConnectException',
};

export function throwingSocketException(methods: NativeFunctions): NativeFunctions {
  return translatingAll(methods, function* ({ vm }, error) {
    const name = SOCKET_EXCEPTIONS[codeOf(error)] ?? 'SocketException';
    return new JavaError(`java/net/${name}`, vm.platform.reasonOf(error));
  });
}
