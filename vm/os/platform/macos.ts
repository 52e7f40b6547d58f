import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { attempt } from '../errno.js';
import type { Conventions, ErrorTable } from './conventions.js';
import { LINUX } from './linux.js';

/** The two systems inherited their first errors from the same Unix. These are the ones that differ. */
const ERRORS: ErrorTable = {
  ...LINUX.errors,
  ENXIO: [6, 'Device not configured'],
  EBUSY: [16, 'Resource busy'],
  EXDEV: [18, 'Cross-device link'],
  ENODEV: [19, 'Operation not supported by device'],
  ERANGE: [34, 'Result too large'],
  EAGAIN: [35, 'Resource temporarily unavailable'],
  EALREADY: [37, 'Operation already in progress'],
  ENOTSOCK: [38, 'Socket operation on non-socket'],
  EDESTADDRREQ: [39, 'Destination address required'],
  EMSGSIZE: [40, 'Message too long'],
  EPROTOTYPE: [41, 'Protocol wrong type for socket'],
  ENOPROTOOPT: [42, 'Protocol not available'],
  ENOTSUP: [45, 'Operation not supported'],
  EAFNOSUPPORT: [47, 'Address family not supported by protocol family'],
  EADDRINUSE: [48, 'Address already in use'],
  EADDRNOTAVAIL: [49, "Can't assign requested address"],
  ENETDOWN: [50, 'Network is down'],
  ENETUNREACH: [51, 'Network is unreachable'],
  ECONNABORTED: [53, 'Software caused connection abort'],
  ECONNRESET: [54, 'Connection reset by peer'],
  ENOBUFS: [55, 'No buffer space available'],
  EISCONN: [56, 'Socket is already connected'],
  ENOTCONN: [57, 'Socket is not connected'],
  ETIMEDOUT: [60, 'Operation timed out'],
  ECONNREFUSED: [61, 'Connection refused'],
  ELOOP: [62, 'Too many levels of symbolic links'],
  ENAMETOOLONG: [63, 'File name too long'],
  EHOSTUNREACH: [65, 'No route to host'],
  ENOTEMPTY: [66, 'Directory not empty'],
  EDQUOT: [69, 'Disc quota exceeded'],
  ESTALE: [70, 'Stale NFS file handle'],
  ENOSYS: [78, 'Function not implemented'],
  EOVERFLOW: [84, 'Value too large to be stored in data type'],
  EILSEQ: [92, 'Illegal byte sequence'],
  // It only ever stands for a missing extended attribute, which macOS calls ENOATTR.
  ENODATA: [93, 'Attribute not found'],
  EOPNOTSUPP: [102, 'Operation not supported on socket'],
};

const VERSION_FILE = '/System/Library/CoreServices/SystemVersion.plist';
/** Off a Mac the library still needs a version of macOS: this is the first with Apple's processors. */
const ASSUMED_VERSION = '11.0';
const MACH_O = { processorAt: 4, intel: 0x01000007 };
const EXTENSION_FOLDERS = ['/Library', '/Network/Library', '/System/Library'];

/** That of macOS itself, such as 15.1. Node tells only of the kernel's. */
function productVersion(): string {
  const text = attempt(() => fs.readFileSync(VERSION_FILE, 'utf8')) ?? '';
  return /<key>ProductVersion<\/key>\s*<string>([\d.]+)</.exec(text)?.[1] ?? ASSUMED_VERSION;
}

/** A Mac runs programs for both processors, so the JDK's need not be Node's. */
function architectureOf(jdkHome: string): string {
  const library = attempt(() => fs.readFileSync(path.join(jdkHome, 'lib', 'libjava.dylib')));
  const isIntel =
    library !== undefined && library.length > 2 * MACH_O.processorAt
      ? library.readUInt32LE(MACH_O.processorAt) === MACH_O.intel
      : process.arch === 'x64';
  return isIntel ? 'x86_64' : 'aarch64';
}

export const MACOS: Conventions = {
  name: 'Mac OS X',
  librarySuffix: '.dylib',
  errors: ERRORS,
  lookupFailures: {
    'no-name': 'nodename nor servname provided, or not known',
    'no-address': 'No address associated with nodename',
    'try-again': 'Temporary failure in name resolution',
  },
  socketOptions: {
    '0:3': 'IP_TOS',
    '0:10': 'IP_MULTICAST_TTL',
    '0:11': 'IP_MULTICAST_LOOP',
    '6:1': 'TCP_NODELAY',
    '65535:4': 'SO_REUSEADDR',
    '65535:8': 'SO_KEEPALIVE',
    '65535:32': 'SO_BROADCAST',
    '65535:128': 'SO_LINGER',
    '65535:256': 'SO_OOBINLINE',
    '65535:4097': 'SO_SNDBUF',
    '65535:4098': 'SO_RCVBUF',
  },
  socketPathBytes: 104,
  ephemeralPorts: { first: 49152, last: 65535 },

  libraryPath: () => [
    process.env.DYLD_LIBRARY_PATH,
    process.env.JAVA_LIBRARY_PATH,
    ...[`${os.homedir()}/Library`, ...EXTENSION_FOLDERS].map((each) => `${each}/Java/Extensions`),
    '/usr/lib/java',
    '.',
  ],

  properties: (jdkHome) => ({
    // The JDK asks the system for the user's own folder, which a login puts into this variable.
    java_io_tmpdir: process.env.TMPDIR || '/tmp',
    os_arch: architectureOf(jdkHome),
    os_version: productVersion(),
    sun_io_unicode_encoding: 'UnicodeBig',
    sun_jnu_encoding: 'UTF-8',
  }),
};
