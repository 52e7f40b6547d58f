/**
 * The trace format, which docs/traces.md describes. Users keep their traces: a number here never
 * changes its meaning, lists grow only at their ends, and anything new needs a new `VERSION`.
 */
import type { LockMode } from '../events/held-locks.js';
import type { SyncKind } from '../events/holder.js';
import type { VariableType } from '../events/inspector.js';
import type { SpeculationStep } from '../events/listener.js';
import { QUIET_CALLS } from '../events/thread-record.js';
import { Role } from '../events/mode.js';
import type { StuckThreadRecord } from '../events/stuck-thread.js';

export const MAGIC = 'racecheck trace ';
export const VERSION = 1;

/** The second line of the file. It tells a report where the sources are. */
export interface TraceHeader {
  readonly seed: number;
  readonly classPath: readonly string[];
  readonly sourcePath: readonly string[];
  /** Patterns for the classes whose insides were left out. */
  readonly omitted: readonly string[];
}

export const NO_HEADER: TraceHeader = { seed: 0, classPath: [], sourcePath: [], omitted: [] };

export type TraceEnd =
  | { readonly outcome: 'exited'; readonly exitCode: number }
  | { readonly outcome: 'deadlock'; readonly threads: readonly StuckThreadRecord[] }
  | { readonly outcome: 'halted' | 'stopped' }
  | { readonly outcome: 'error'; readonly message: string };

export enum BlockKind {
  Records = 1,
  /** For each thing in the order of definition, the last block of records that names it. */
  Lifetimes = 2,
}

/** A byte for the kind, and four for the length of the compressed data. */
export const FRAME_BYTES = 5;
export const MAX_BLOCK_BYTES = 16 << 20;
/** A longer list of things is spread over several records. */
export const MAX_LIST = 4096;

export enum Tag {
  // Each of these defines a thing, which gets the next number from 1.
  Site = 1,
  Place = 2,
  Field = 3,
  Type = 4,
  Object = 5,
  Variable = 6,
  Thread = 7,
  Freeze = 8,
  // Facts about things.
  Name = 16,
  Owner = 17,
  References = 18,
  Channel = 19,
  Answer = 20,
  Stuck = 21,
  End = 22,
  // `Switch` names the thread that makes the events after it.
  Switch = 32,
  Read = 33,
  Write = 34,
  Acquire = 35,
  Release = 36,
  Join = 37,
  Lock = 38,
  Unlock = 39,
  Blocked = 40,
  Wait = 41,
  Notify = 42,
  ReadFinal = 43,
  Speculate = 44,
  Transaction = 45,
  Ended = 46,
  Call = 47,
  Quiet = 48,
  Overlook = 49,
}

// A member of these is stored as its index.
export const ROLES = [
  Role.Application,
  Role.Library,
  Role.Trusted,
  Role.Fenced,
  Role.Transparent,
  Role.Housekeeping,
  Role.Console,
  Role.Tool,
  Role.ToolLibrary,
  Role.Framework,
  Role.Quiet,
  Role.Engine,
] as const;
export const QUIET_STATES = [null, ...QUIET_CALLS];
export const LOCK_MODES: readonly LockMode[] = ['monitor', 'exclusive', 'shared'];
export const SPECULATION_STEPS: readonly SpeculationStep[] = ['begin', 'valid', 'invalid'];
export const VARIABLE_TYPES: readonly VariableType[] = ['boolean', 'narrow', 'wide', 'reference'];
export const OUTCOMES = ['exited', 'deadlock', 'halted', 'stopped', 'error'] as const;
export const SYNC_KINDS: readonly SyncKind[] = [
  'monitor',
  'volatile',
  'interrupt',
  'class-initialization',
  'linkage',
  'transaction',
  'fence',
  'message',
  'collection',
  'submission',
];
export const WAIT_KINDS: readonly StuckThreadRecord['kind'][] = [
  'monitor',
  'notify',
  'park',
  'join',
  'class-initialization',
  'io',
];

/** A trace cannot be read or written. The message is one line for the user. */
export class TraceError extends Error {}

/** What is wrong at the place that a reader has come to, which adds the file and the place. */
export class Malformed extends Error {}
