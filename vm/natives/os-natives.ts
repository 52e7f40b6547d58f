/** The JDK classes whose natives stand on the operating system or on a C library. */
import { unixSystem } from './com/sun/security/auth/module/unix-system.js';
import { awtValueClasses } from './java/awt/value-classes.js';
import { javaConsole, jdkConsole } from './java/io/console.js';
import { fileCleanable } from './java/io/file-cleanable.js';
import { fileDescriptor } from './java/io/file-descriptor.js';
import { fileInputStream } from './java/io/file-input-stream.js';
import { fileOutputStream } from './java/io/file-output-stream.js';
import { randomAccessFile } from './java/io/random-access-file.js';
import { unixFileSystem } from './java/io/unix-file-system.js';
import { processEnvironment } from './java/lang/process-environment.js';
import { processHandleImpl, processInfo } from './java/lang/process-handle-impl.js';
import { processImpl } from './java/lang/process-impl.js';
import { strictMath } from './java/lang/strict-math.js';
import { mappedMemoryUtils } from './java/nio/mapped-memory-utils.js';
import { fileSystemPreferences } from './java/util/prefs/file-system-preferences.js';
import { macOsPreferencesFactory } from './java/util/prefs/macosx-preferences-factory.js';
import { timeZone } from './java/util/time-zone.js';
import { adler32 } from './java/util/zip/adler32.js';
import { crc32 } from './java/util/zip/crc32.js';
import { deflater } from './java/util/zip/deflater.js';
import { inflater } from './java/util/zip/inflater.js';
import { nativeImageBuffer, basicImageReader } from './jdk/internal/jimage/native-image-buffer.js';
import { flightRecorder } from './jdk/jfr/internal/jvm.js';
import type { NativeClass } from './native.js';
import { platformGraphicsInfo } from './sun/awt/platform-graphics-info.js';
import { fileChannelImpl } from './sun/nio/ch/file-channel-impl.js';
import { fileDispatcherImpl, unixDispatchers } from './sun/nio/ch/file-dispatcher-impl.js';
import { fileKey } from './sun/nio/ch/file-key.js';
import { ioUtil } from './sun/nio/ch/io-util.js';
import { nativeThread } from './sun/nio/ch/native-thread.js';
import { bsdFileSystem, bsdNativeDispatcher } from './sun/nio/fs/bsd-native-dispatcher.js';
import { linuxNativeDispatcher } from './sun/nio/fs/linux-native-dispatcher.js';
import { linuxWatchService } from './sun/nio/fs/linux-watch-service.js';
import {
  macOsNativeDispatcher,
  utiFileTypeDetector,
} from './sun/nio/fs/macosx-native-dispatcher.js';
import { nioFileSystem, unixCopyFile } from './sun/nio/fs/unix-copy-file.js';
import { unixNativeDispatcher } from './sun/nio/fs/unix-native-dispatcher.js';
import { kerberosClasses } from './sun/security/krb5/system-settings.js';
import { seedGenerator } from './sun/security/provider/seed-generator.js';

/** About what a system call takes. Were it free, a loop that uses files for a second would take hours. */
const NANOS = { onPath: 25_000, onOpenFile: 1000 };

function taking(nanosPerCall: number, ...classes: NativeClass[]): NativeClass[] {
  return classes.map((each) => ({ ...each, nanosPerCall }));
}

export const OS_NATIVES: readonly NativeClass[] = [
  ...taking(NANOS.onPath, unixFileSystem, unixNativeDispatcher),
  ...taking(
    NANOS.onOpenFile,
    fileInputStream,
    fileOutputStream,
    randomAccessFile,
    fileDispatcherImpl,
    ...unixDispatchers,
  ),
  javaConsole,
  jdkConsole,
  fileCleanable,
  fileDescriptor,
  processEnvironment,
  processHandleImpl,
  processInfo,
  processImpl,
  strictMath,
  mappedMemoryUtils,
  timeZone,
  adler32,
  crc32,
  deflater,
  inflater,
  nativeImageBuffer,
  basicImageReader,
  fileChannelImpl,
  fileKey,
  ioUtil,
  nativeThread,
  linuxNativeDispatcher,
  unixCopyFile,
  nioFileSystem,
  seedGenerator,
  linuxWatchService,
  fileSystemPreferences,
  ...[bsdNativeDispatcher, bsdFileSystem, macOsNativeDispatcher, utiFileTypeDetector],
  ...[macOsPreferencesFactory, platformGraphicsInfo, ...kerberosClasses],
  flightRecorder,
  unixSystem,
  ...awtValueClasses,
];
