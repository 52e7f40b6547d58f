/**
 * The VM runs on a worker thread, whose heap limits we can set, while the main thread keeps the
 * store, the terminal, signals and the timeout. These are the messages between the two.
 */
import type { MessagePort } from 'node:worker_threads';
import type { Finding, Schedule } from '../../detectors/findings.js';
import type { Coverage, SearchedTest, SearchPlan } from '../../explorer/plan.js';
import type { Output } from '../../explorer/schedule-host.js';
import type { FilterName } from '../../instrumentation/filters/names.js';
import type { Recording } from '../../instrumentation/trace/record/open-recorder.js';
import type { KnownFindings } from '../../reports/gate/gate.js';
import type { Counts, Course, Ending } from '../../reports/run-report.js';
import type { OwnCode } from '../../reports/whose/own-code.js';
import type { LaunchOptions } from '../../vm/launch-options.js';
import type { TestNews } from '../run/test-watch.js';

export const DETECTOR_NAMES = [
  'fasttrack',
  'goldilocks',
  'hybrid',
  'object',
  'lock-order',
  'lock-usage',
  'predict',
] as const;
/** Indexes into `WorkerRequest.signals`. */
export const Signal = {
  /** The main thread adds 1 and notifies after it sets `stop` or posts input. */
  wake: 0,
  /** Set to 1 to end the run at the next thread switch. */
  stop: 1,
  /** The number of a signal that the program has yet to handle, or 0. */
  pending: 2,
} as const;

/** The worker's `workerData`. */
export interface WorkerRequest {
  /** The program to run, or the trace to play. */
  readonly launch: LaunchOptions | { readonly trace: string };
  readonly recording: Recording | undefined;
  /** Each is one of `DETECTOR_NAMES`, or the absolute path of a module. Empty for `--detector none`. */
  readonly detectors: readonly string[];
  readonly filters: readonly FilterName[];
  readonly onRace: 'report' | 'halt' | 'throw';
  /** These neither halt nor throw. */
  readonly known: KnownFindings;
  /** Patterns for the binary names of classes, in which `*` stands for anything. */
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly countAccesses: boolean;
  readonly failOn: readonly string[];
  /** Set with `--gate own`. A finding of other code neither halts, throws nor stops a search. */
  readonly gatedCode?: OwnCode;
  /** With `--children`, the folder of the group in which the program's JVMs are checked. */
  readonly childGroup?: string;
  /** Set for a child JVM, whose program handles the signals that its parent sends. */
  readonly passesSignals?: boolean;
  /** With neither of these, the seed's own schedule is run. */
  readonly search?: SearchPlan;
  readonly replay?: Pick<Schedule, 'number' | 'strategy' | 'script'>;
  /** Backed by a `SharedArrayBuffer`. */
  readonly signals: Int32Array;
  /** Carries one answer to each `read-stdin`: a non-empty `Uint8Array`, or null at the end. */
  readonly stdin: MessagePort;
}

/** Only a trace ends in `timeout` here: where its run was stopped. */
export type RunEnd =
  | Exclude<Ending, { readonly outcome: 'interrupted' }>
  /** The main thread set `Signal.stop`. */
  | { readonly outcome: 'stopped' };

/** What is known at the end of the schedule or schedules that were run. */
export interface CourseNotes {
  readonly course?: Course;
  readonly coverage?: Coverage;
  /** From a search of tests: those that it searched, and how many had no need of it. */
  readonly searchedTests?: readonly SearchedTest[];
  readonly testsRunOnce?: number;
  /** The other jobs of the search need not go on. */
  readonly endsSearch?: boolean;
  /** It stopped before its first change to a file, and the search is to start again without the other jobs. */
  readonly needsOneJob?: boolean;
  /** Where a replay left its schedule, in a clause. */
  readonly divergence?: string;
}

export type WorkerMessage =
  /** The main class is loaded and about to run. An error before this is bad input. */
  | { readonly type: 'started' }
  /** Sent when first found, and again under the same id when its count or lines have grown. */
  | { readonly type: 'finding'; readonly finding: Finding }
  | { readonly type: 'warning'; readonly message: string }
  | { readonly type: 'tests'; readonly news: TestNews }
  | { readonly type: 'read-stdin' }
  | { readonly type: 'output-closed' }
  | { readonly type: 'progress'; readonly schedules: number }
  | { readonly type: 'output'; readonly output: Output; readonly showsFinding: boolean }
  | ({
      readonly type: 'ended';
      readonly end: RunEnd;
      readonly counts: Counts | undefined;
    } & CourseNotes);

export type Post = (message: WorkerMessage) => void;
