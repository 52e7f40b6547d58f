/** The JDK classes whose natives stand on the operating system or on a C library. */
import { javaConsole } from './java/io/console.js';
import { fileCleanable } from './java/io/file-cleanable.js';
import { fileDescriptor } from './java/io/file-descriptor.js';
import { fileInputStream } from './java/io/file-input-stream.js';
import { fileOutputStream } from './java/io/file-output-stream.js';
import { randomAccessFile } from './java/io/random-access-file.js';
import { unixFileSystem } from './java/io/unix-file-system.js';
import { processEnvironment } from './java/lang/process-environment.js';
import type { NativeClass } from './native.js';
import { linuxNativeDispatcher } from './sun/nio/fs/linux-native-dispatcher.js';
import { unixCopyFile } from './sun/nio/fs/unix-copy-file.js';
import { unixNativeDispatcher } from './sun/nio/fs/unix-native-dispatcher.js';

export const OS_NATIVES: readonly NativeClass[] = [
  javaConsole,
  fileCleanable,
  fileDescriptor,
  fileInputStream,
  fileOutputStream,
  randomAccessFile,
  unixFileSystem,
  processEnvironment,
  linuxNativeDispatcher,
  unixCopyFile,
  unixNativeDispatcher,
];
