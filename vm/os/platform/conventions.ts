/**
 * What a JDK's class library, and the programs on it, expect of the system that it was built for.
 * None of it depends on the host: `../host/` has what the host offers.
 */
import type { SocketOption } from '../channels/socket-options.js';
import type { ErrorCode } from '../errno.js';

/** The `errno`, and the C library's words for it, which the JDK puts into its exceptions. */
export type ErrorTable = Readonly<Partial<Record<ErrorCode, readonly [number, string]>>>;

/** Why `getaddrinfo(3)` found no address. */
export type LookupFailure = 'no-name' | 'no-address' | 'try-again';

export interface Conventions {
  /** The value of `os.name`. */
  readonly name: 'Linux' | 'Mac OS X';
  /** How the name of a JNI library ends. */
  readonly librarySuffix: string;
  readonly errors: ErrorTable;
  readonly lookupFailures: Readonly<Record<LookupFailure, string>>;
  /** By level and number, as `setsockopt(2)` takes them. */
  readonly socketOptions: Readonly<Record<string, SocketOption | undefined>>;
  /** The size of `sun_path`, which holds the name of a Unix-domain socket. */
  readonly socketPathBytes: number;
  readonly ephemeralPorts: { readonly first: number; readonly last: number };
  /** The value of `java.library.path`, in parts. */
  libraryPath(): (string | undefined)[];
  /** The system properties that differ between systems, keyed as the JDK names its index fields. */
  properties(jdkHome: string): Record<string, string>;
}
