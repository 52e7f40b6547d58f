/**
 * The VM's thread never returns to Node's event loop, so a worker of its own does all real network
 * and process I/O. These are the messages between the two. An id names a socket, pipe or process.
 */
import type { MessagePort } from 'node:worker_threads';
import type { Endpoint } from '../channels/addresses.js';
import type { Membership } from '../channels/memberships.js';
import type { ErrorCode } from '../errno.js';
import type { LookupFailure } from '../platform/conventions.js';

export interface IoWorkerData {
  readonly port: MessagePort;
  /** The worker adds 1 to its only element and notifies, after each event that it posts. */
  readonly posted: Int32Array;
}

/** A standard stream of a subprocess: a descriptor of the host, or a new pipe with this id. */
export type Stdio = { readonly descriptor: number } | { readonly pipe: number };

export interface Command {
  readonly file: string;
  /** The first is the name that the process is given. */
  readonly arguments: readonly string[];
  readonly environment: Readonly<Record<string, string>> | undefined;
  readonly directory: string | undefined;
  readonly stdio: readonly Stdio[];
  /** Whether its stderr goes where its stdout does, in place of the last of `stdio`. */
  readonly mergesErrors: boolean;
}

/** Of a TCP socket, or of a Unix-domain one. */
export type SocketAddress = Endpoint | { readonly path: string };

/** How a datagram goes to a multicast group. */
export interface MulticastRoute {
  readonly interface: string;
  readonly timeToLive: number;
  readonly loopsBack: boolean;
}

/** For the addresses of a host's name, or the names of its address. */
export type Question = { readonly name: string } | { readonly address: string };
export type LookupAnswer =
  { readonly found: readonly string[] } | { readonly failure: LookupFailure };

export type Binding =
  | { readonly type: 'listen'; readonly at: SocketAddress }
  | { readonly type: 'bind-datagram'; readonly at: Endpoint; readonly isShared: boolean };

/** Each of these is answered by `done` or `failed`. */
export type Call = { readonly id: number } & (
  | Binding
  | { readonly type: 'join' | 'drop'; readonly socket: number; readonly membership: Membership }
  | { readonly type: 'spawn'; readonly command: Command }
  /** Done when the ports are free, and all that was written has reached the operating system. */
  | { readonly type: 'finish' }
);

export type Order = { readonly id: number } & (
  | { readonly type: 'connect'; readonly to: SocketAddress; readonly from: Endpoint | null }
  | { readonly type: 'write'; readonly bytes: Uint8Array }
  | {
      readonly type: 'send-datagram';
      readonly bytes: Uint8Array;
      readonly to: Endpoint;
      readonly route: MulticastRoute | null;
    }
  | { readonly type: 'look-up'; readonly question: Question }
  | { readonly type: 'end' | 'pause' | 'resume' | 'close' | 'reset' }
);

export type OutsideEvent = { readonly id: number } &
  /** The value is the pid of a process. */
  (
    | { readonly type: 'done'; readonly value: number }
    | { readonly type: 'failed'; readonly code: ErrorCode }
    /** The worker numbers the connections that it accepts, downwards from -1. */
    | {
        readonly type: 'accepted';
        readonly connection: number;
        readonly local: Endpoint;
        readonly remote: Endpoint;
      }
    | { readonly type: 'connected'; readonly local: Endpoint }
    | { readonly type: 'data'; readonly bytes: Uint8Array }
    | { readonly type: 'datagram'; readonly bytes: Uint8Array; readonly from: Endpoint }
    | { readonly type: 'looked-up'; readonly answer: LookupAnswer }
    | { readonly type: 'written'; readonly count: number }
    | { readonly type: 'ended' }
    | { readonly type: 'exited'; readonly status: number }
  );

export type Post = (event: OutsideEvent) => void;
