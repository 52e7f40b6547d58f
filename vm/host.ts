import type { ExitRecord, FailureRecord } from '../instrumentation/events/failure.js';
import type { StuckThreadRecord } from '../instrumentation/events/stuck-thread.js';
import type { TestProgress } from '../instrumentation/events/test-progress.js';
import type { Obstacle } from './testing/test-scope.js';
import type { ThreadPosition } from './testing/unfinished-tests.js';

/** What a new process runs: an executable, and its arguments from the zeroth on. */
export interface Program {
  readonly file: string;
  readonly arguments: readonly string[];
}

/** Bytes that are kept for later runs of the same build, under names that suit a file. Any may be lost. */
export interface Cache {
  read(name: string): Buffer | undefined;
  write(entries: ReadonlyMap<string, Buffer>): void;
}

/** What the VM needs from the process around it. */
export interface Host {
  readonly cache?: Cache;
  /** The main class is loaded and about to run. */
  programStarted(): void;
  /** The program has loaded so many classes that most of its time will go into warming up. */
  programIsLarge?(): void;
  /** Tells the user, in one line, of something that may change what the program does. */
  warn(message: string): void;
  /** Nobody reads the program's stdout or stderr any more. */
  outputClosed?(): void;
  /** Polled at thread switches. */
  stopRequested(): boolean;
  /** Whether `takeSignal` may ever return one. */
  readonly passesSignals?: boolean;
  /** If the request to stop is a signal for the program to handle, withdraws it and returns its number. */
  takeSignal?(): number | undefined;
  /** The next piece of stdin, null at its end, or undefined if it has been asked for and is not here yet. */
  pollInput(): Uint8Array | null | undefined;
  /** Sleeps in real time until input or a stop request arrives, or for at most this long. */
  waitForEvent(milliseconds: number): void;
  /** Calls `start` with the program, or with one that stands in for it. Returns the pid that it gives. */
  startProcess?(program: Program, start: (program: Program) => number): number;
  /** An exception was not caught, or a test failed. */
  failed?(failure: FailureRecord): void;
  /** The program is ending by `System.exit` or `Runtime.halt`. */
  exiting?(exit: ExitRecord): void;
  /** So many threads of the application have run so far. */
  threadsRan?(count: number): void;
  /** Of an uncaught exception of this class. */
  threadDied?(exception: string): void;
  /** These threads wait for each other for good, or have to the end of the run. */
  cycleClosed?(threads: readonly StuckThreadRecord[]): void;
  /** The rest of the program goes on without the cycles that have closed. */
  cyclesOutlived?(): void;
  /** Gets the keys that have changed. */
  testsChanged?(progress: TestProgress): void;
  /** The test, or the whole test class, needs what racecheck lacks. The run goes on. */
  testUnchecked?(test: string, obstacle: Obstacle): void;
  /** The run has been stopped, with the running tests' threads at these places. */
  testsStopped?(threads: readonly ThreadPosition[]): void;
  /** If present, gets what the program writes to stdout (1) and stderr (2), in their place. */
  readonly captureOutput?: (descriptor: number, bytes: Uint8Array) => void;
}
