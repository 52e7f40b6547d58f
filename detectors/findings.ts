/**
 * What a run found, as plain data. These shapes are the `findings` of the JSON report:
 * keys may be added, and none is removed or changed in meaning.
 */
import type { TestMark } from '../instrumentation/events/test-mark.js';
import type { Surroundings } from '../instrumentation/events/inspector.js';

export interface StackFrame {
  /** The binary name, such as `shop.Cart$Line`. */
  readonly class: string;
  readonly method: string;
  readonly file: string | null;
  /** Null in a native method, and in a class compiled without line numbers. */
  readonly line: number | null;
  /** True for the JDK's own code; false for the application and its libraries. */
  readonly jdk: boolean;
  /** The path of the jar that the class was loaded from. */
  readonly jar?: string;
}

/** The innermost frame comes first. */
export type Stack = readonly StackFrame[];

/** The method of the application's innermost frame. The JSON report leaves it out. */
export interface Bytecode {
  readonly method: string;
  readonly lines: readonly string[];
  /** The index in `lines` of the frame's instruction. */
  readonly marked: number;
}

export type Pattern =
  | 'lost-update'
  | 'check-then-act'
  | 'plain-flag'
  | 'double-checked-locking'
  | 'unsafe-publication'
  | 'lock-on-one-side'
  | 'different-locks'
  | 'write-under-read-lock'
  | 'not-thread-safe'
  | 'cache-built-in-place'
  | 'unsafe-lazy-initialization'
  | 'harmless-lazy-initialization'
  | 'cleared-while-in-use'
  | 'write-after-hand-over'
  | 'unordered-read'
  | 'competing-writes'
  | 'lock-cycle'
  | 'lock-upgrade'
  | 'wait-holding-lock'
  | 'initialization-cycle';

export interface Diagnosis {
  readonly pattern: Pattern;
  /** What was observed, and what can go wrong. */
  readonly cause: string;
  readonly fix: string;
}

export interface ThreadOrigin {
  /** The thread's name, made unique in the run. */
  readonly thread: string;
  /** Null, with an empty `startedAt`, for a thread that the VM started. */
  readonly startedBy: string | null;
  readonly startedAt: Stack;
}

export interface TakenLock {
  /** As the source has it, such as `this.stockLock`, or else its class and number. */
  readonly name: string;
  readonly takenAt?: StackFrame;
}

export interface RacingAccess extends ThreadOrigin {
  readonly kind: 'read' | 'write';
  /** Outermost first, such as `shop.Cart@3`. */
  readonly locks: readonly string[];
  /** One for each of `locks`. Absent where the code shows none of them. */
  readonly takenLocks?: readonly TakenLock[];
  readonly stack: Stack;
  /** The frames of a compiler's accessors, which made the access for the first of `stack`. */
  readonly accessors?: Stack;
  /** The last that is known to have come before the access, such as `started "worker-1"`. */
  readonly lastSynchronization?: string;
  readonly bytecode?: Bytecode;
}

/** The earlier access comes first. */
export type RacingPair = readonly [RacingAccess, RacingAccess];

export interface ScheduleStep {
  readonly thread: string;
  /** What the thread does or undergoes, such as `locks shop.Cart@3`. */
  readonly action: string;
  /** The application's innermost frame. */
  readonly frame: StackFrame | null;
  /** The thread could have gone on, and another ran. */
  readonly preempted?: true;
}

export const MOVE_KINDS = ['run', 'notify', 'timeout', 'spurious-wake-up', 'delay'] as const;

/** So many moves of one kind by one thread. The first is at `landmark`, in `line`. */
export type ScriptEntry = readonly [
  kind: (typeof MOVE_KINDS)[number],
  threadId: number,
  count: number,
  landmark: string,
  line: string,
];

/** All that a replay needs beside the command line. Stores and replay files keep this form. */
export interface Script {
  readonly entries: readonly ScriptEntry[];
  /** The JDK's work that was done before the program started, in rounds. */
  readonly chores: readonly (readonly string[])[];
  /** The plain accesses at which threads could be switched. */
  readonly racyAccesses: readonly string[];
  readonly maxDelayMillis: number;
  readonly tailSeed: number;
  /** Whether a thread's moves are listed also once the others have all ended. */
  readonly watchesLastThread: boolean;
  /** Where it is known, an exit with another status is a failure. */
  readonly usualStatus?: number;
  /** Absent for a schedule of the whole program. A suite's own run has no entries. */
  readonly within?: TestMark | 'suite';
}

/** The schedule in which a search saw a finding, after shrinking. */
export interface Schedule {
  /** Its number in the search, from 1, and the strategy that chose it. */
  readonly number: number;
  readonly strategy: string;
  readonly preemptions: number;
  /** The last ones before the finding. */
  readonly steps: readonly ScheduleStep[];
  readonly earlierSteps: number;
  /** The JSON report leaves it out. */
  readonly script: Script;
}

/** Whose finding it is. The detectors leave this to `reports/whose/`. */
export interface Attribution {
  /** False for a library's or a test framework's. */
  readonly own?: boolean;
  /** The user's classes among those of its stacks. The JSON report leaves it out. */
  readonly ownClasses?: readonly string[];
}

/** The outermost racy object of which a variable is a field or a part. */
export interface Whole {
  /** That of the first finding on one of its fields. */
  readonly id: string;
  readonly type: string;
}

export interface DataRace extends Attribution {
  readonly id: string;
  /** Of an array or JDK object: the id that older baselines have for it, which others may share. */
  readonly formerId?: string;
  /** The strongest that any detector claims. Only a `data-race` is proven. */
  readonly kind: 'data-race' | 'potential-race' | 'object-race';
  readonly variable: string;
  /** The field that holds the array or JDK object, as `Owner.field`, where the code shows one. */
  readonly heldIn?: string;
  readonly detectors: readonly string[];
  /** A detector's own account of the first pair. */
  readonly explanation?: string;
  readonly accesses: RacingPair;
  /** The element of the first racing pair, where the variable is an array. */
  readonly index?: number;
  /** Where the array or JDK object was allocated. Absent for a field. */
  readonly allocatedAt?: Stack;
  /** Where a helper has made the object: the call that got it to use. */
  readonly allocatedFor?: StackFrame;
  /** One pair for each further pair of application lines that raced on the variable. */
  readonly furtherAccesses: readonly RacingPair[];
  /** How many times a detector saw the variable race. */
  readonly count: number;
  /** Absent where the evidence fits no pattern. */
  readonly diagnosis?: Diagnosis;
  /** The id of the race on the reference through which this variable's object was leaked. */
  readonly publishedBy?: string;
  /** These two are of the first race. The JSON report leaves them out. */
  readonly surroundings?: Surroundings;
  readonly whole?: Whole;
  /** The field has an annotation named `LazyInit`. */
  readonly lazyInit?: true;
  /** The tests that showed it, as `Class#method`, in the order seen. Absent outside tests. */
  readonly tests?: readonly string[];
  readonly schedule?: Schedule;
}

export interface Wait {
  /**
   * To enter a monitor, be notified, be unparked, see a thread end, or see a class initialized. In a
   * livelock, a thread that goes round a loop for ever has `spin`.
   */
  readonly kind: 'monitor' | 'notify' | 'park' | 'join' | 'class-initialization' | 'io' | 'spin';
  /** The lock, thread or class waited on; null for a park with no blocker. */
  readonly target: string | null;
  /** The thread that holds the target, where there is one. */
  readonly heldBy: string | null;
}

export interface StuckThread extends ThreadOrigin {
  readonly daemon: boolean;
  readonly holds: readonly string[];
  /** One for each of `holds`. Absent where the code shows none of them. */
  readonly takenLocks?: readonly TakenLock[];
  readonly waitsFor: Wait;
  /** The lock that it waits for, as the source has it. */
  readonly awaitedLock?: string;
  readonly stack: Stack;
  readonly bytecode?: Bytecode;
}

export interface Deadlock extends Attribution {
  readonly id: string;
  /** A `lock-order` did not happen: its threads would wait so in another schedule. */
  readonly kind: 'deadlock' | 'lock-order';
  /**
   * Those of a cycle. Where the program has come to a halt, also every non-daemon thread, and the
   * daemons that take part.
   */
  readonly threads: readonly StuckThread[];
  /** The rest of the program went on. */
  readonly outlived?: true;
  /** Where the program has come to a halt: the ids that its cycles have if it outlives them. */
  readonly cycleIds?: readonly string[];
  readonly tests?: readonly string[];
  readonly diagnosis?: Diagnosis;
  readonly schedule?: Schedule;
}

export function isLivelock(finding: Finding): boolean {
  return 'threads' in finding && finding.threads.some(({ waitsFor }) => waitsFor.kind === 'spin');
}

export interface Thrown {
  /** The binary name of its class. */
  readonly exception: string;
  readonly message: string | null;
  readonly stack: Stack;
}

/** For an unusual exit, a failure has these words and the status in the place of an exception's class. */
export const EXIT_STATUS = 'exit status';

/** An uncaught exception, a failed test or an unusual exit status, under a search. */
export interface Failure extends Thrown, ThreadOrigin, Attribution {
  readonly id: string;
  readonly kind: 'failure';
  /** Outermost first. */
  readonly causes: readonly Thrown[];
  readonly bytecode?: Bytecode;
  readonly tests?: readonly string[];
  readonly diagnosis?: undefined;
  readonly schedule?: Schedule;
}

export type Finding = DataRace | Deadlock | Failure;

export function isExit(finding: Finding): boolean {
  return finding.kind === 'failure' && finding.exception.startsWith(EXIT_STATUS);
}

export function formerIdOf(finding: Finding): string | undefined {
  return 'formerId' in finding ? finding.formerId : undefined;
}

/** The ids of the findings whose place it takes. */
export function replacedIds(finding: Finding): readonly string[] {
  return ('cycleIds' in finding && finding.cycleIds) || [];
}

/** Those that an execution has shown. The others are advice. */
export const PROVEN_KINDS: readonly string[] = ['data-race', 'deadlock', 'failure'];

export function isProven({ kind }: { readonly kind: string }): boolean {
  return PROVEN_KINDS.includes(kind);
}

/** Never changes hands; changes hands but never comes back; or else. */
export type Sharing = 'thread-local' | 'handed-over' | 'shared';

/** The locks of one class from one allocation site. */
export interface LockGroup {
  readonly type: string;
  /** The application's line. Absent where the VM made the lock, as it does a class or a literal. */
  readonly allocatedAt?: StackFrame;
  readonly firstTakenAt?: StackFrame;
  readonly objects: number;
  readonly acquisitions: number;
  /** The acquisitions that had to wait. */
  readonly contended: number;
  /** The acquisitions by the thread that took each object most often. */
  readonly byDominantThread: number;
  /** The widest of any of the objects. */
  readonly sharing: Sharing;
  /** Why none of the objects ordered anything in this run. */
  readonly orderedNothing?: 'one-thread' | 'start-and-join';
  /** Other code may hold the very same object without knowing it. */
  readonly hazard?: 'boxed-value' | 'interned-string';
}

export interface GuardedField {
  readonly field: string;
  /** As `@GuardedBy` spells it, or else a description. */
  readonly lock: string;
  readonly isExpression: boolean;
}

export interface LockUsage {
  /** More than 1 for a search or a build. */
  readonly runs: number;
  /** The most often taken comes first. */
  readonly locks: readonly LockGroup[];
  readonly guardedFields: readonly GuardedField[];
  /** The other fields that threads shared, and wrote. Other means may well have ordered them. */
  readonly unguardedFields: readonly string[];
}

export interface Prediction {
  readonly events: number;
  readonly windows: number;
  /** The pairs of instructions that the cheap filters let through. */
  readonly candidates: number;
  /** These two count variables. */
  readonly predicted: number;
  readonly confirmed: number;
  /** The candidates that a limit kept from being decided. */
  readonly undecided: number;
  readonly solverQueries: number;
}

/** What a run tells besides its findings. None of it can fail a run. */
export interface Sections {
  readonly lockUsage?: LockUsage;
  readonly prediction?: Prediction;
}
