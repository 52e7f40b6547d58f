/** One run and what it found: what the store keeps and what every format is rendered from. */
import type { Finding, Sections, Stack } from '../detectors/findings.js';
import type { OwnCode } from './whose/own-code.js';

/** Whose findings fail a run. */
export const GATES = ['all', 'own'] as const;
export type Gate = (typeof GATES)[number];

export interface RunSettings {
  readonly racecheckVersion: string;
  /** The command line after `racecheck`, as typed. */
  readonly arguments: readonly string[];
  /** The same with the seed spelled out, which repeats the run. */
  readonly repeatArguments: readonly string[];
  readonly workingDirectory: string;
  /** The jar, main class or source file, as typed. */
  readonly target: string;
  /** Set where the target is a trace, and no program ran. There is then no JDK. */
  readonly isAnalysis?: true;
  readonly jdkHome: string;
  readonly seed: number;
  /** Of the rules that scheduled and ordered it. Absent for the first, and for an analysis. */
  readonly edition?: number;
  readonly detectors: readonly string[];
  readonly failOn: readonly string[];
  /** These two are absent for the runs of earlier releases, which had the defaults. */
  readonly gate?: Gate;
  readonly ownCode?: OwnCode;
  /** The file, where the run had one. */
  readonly baseline: string | null;
  /** With `sourcePath`, where a report looks for sources. Both hold absolute paths. */
  readonly classPath: readonly string[];
  readonly sourcePath: readonly string[];
  /** Such as `2/4`, where only that share of the test classes ran. Merged: `1/4, 2/4`. */
  readonly testShard?: string;
  /** Set where the run is one of several that make a whole: a build, or a program and its children. */
  readonly build?: BuildMark;
  /** Of a build's JVM: where and with what `racecheck test` runs its tests without the build tool. */
  readonly testReplay?: { readonly folder: string; readonly options: readonly string[] };
}

export interface BuildMark {
  /** The same for every JVM of one build. */
  readonly id: string;
  /** The shell command that repeats the build, where that is known. */
  readonly command?: string;
  /** Set for the run of `racecheck mvn` or `racecheck gradle` itself, which is no JVM. */
  readonly isTool?: true;
  /** Set for the run of `racecheck test --jobs` itself, which is no JVM either. */
  readonly leadsJobs?: true;
  /** The group of a run that another run leads. The leader's ending accounts for this one's. */
  readonly memberOf?: string;
}

export type Ending =
  | { readonly outcome: 'exited'; readonly exitCode: number }
  | { readonly outcome: 'deadlock' }
  /** By `--on-race halt`. */
  | { readonly outcome: 'halted' }
  | { readonly outcome: 'timeout' }
  | { readonly outcome: 'interrupted'; readonly signal: 'SIGINT' | 'SIGTERM' | 'SIGPIPE' }
  /** `message` is one line for the user; `details` are further lines, such as the Java stack. */
  | { readonly outcome: 'error'; readonly message: string; readonly details: readonly string[] };

export interface Counts {
  readonly accesses: number;
  readonly checks: number;
}

/** Only a new finding can fail a run. */
export type Standing =
  | { readonly status: 'new' | 'baselined' }
  | { readonly status: 'suppressed'; readonly suppressedBy: string };

export interface JudgedFinding {
  readonly finding: Finding;
  readonly standing: Standing;
}

export interface BaselineEntry {
  readonly id: string;
  readonly kind: string;
  /** For the reader. It takes no part in matching. */
  readonly subject: string;
  /** It stands for one allocation, and not for all that have its id as their `formerId`. */
  readonly isExact?: true;
}

export interface RuleLocation {
  /** As written, such as `race:shop.Cart.*`. */
  readonly rule: string;
  readonly file: string;
  readonly line: number;
}

/** What the baseline and the suppressions list, and the run did not find. */
export interface Leftovers {
  readonly fixed: readonly BaselineEntry[];
  readonly unusedSuppressions: readonly RuleLocation[];
}

export const NO_LEFTOVERS: Leftovers = { fixed: [], unusedSuppressions: [] };

export interface SearchSummary {
  readonly strategy: string;
  readonly schedules: number;
  /** Only an exhaustive search is other than a `sample`. */
  readonly coverage: 'sample' | 'complete' | 'out-of-budget' | 'partial';
  /** Such as `2/4`. */
  readonly shard?: string;
  /** From a search of tests: each in which a second thread acts, with why its search fell short if it did. */
  readonly tests?: readonly { test: string; schedules: number; obstacle?: string }[];
  /** How many others there were. Each counts as one of `schedules`. */
  readonly testsRunOnce?: number;
}

/** A test that needs what racecheck lacks. */
export interface UncheckedTest {
  /** `Class#method`, or `Class` where its set-up is what needs it. */
  readonly test: string;
  readonly reason: string;
  /** The Java stack, a line for each frame. */
  readonly details: readonly string[];
}

export interface TestThread {
  readonly thread: string;
  /** Such as `running` or `sleeping`. */
  readonly state: string;
  readonly stack: Stack;
}

export interface TestNotes {
  readonly uncheckedTests?: readonly UncheckedTest[];
  /** The tests that were running at a timeout or a signal. */
  readonly stoppedIn?: {
    readonly tests: readonly string[];
    readonly threads: readonly TestThread[];
  };
}

/** How much was checked. The tests are counted by the build tool. */
export interface Extent {
  readonly jvms: number;
  readonly tests?: number;
  readonly failedTests?: number;
}

/** What the program did, as far as that tells how much a pass means. */
export interface Activity {
  /** Those of the application that ran. */
  readonly threads: number;
  /** In any one JVM. */
  readonly hadSecondThread: boolean;
  /** Those that `racecheck test` ran. */
  readonly tests?: number;
  /** Absent if no detector keeps the last write of each variable. */
  readonly sharedVariables?: number;
  /** The classes of the exceptions that threads died of. */
  readonly uncaughtExceptions?: readonly string[];
  readonly hasUncheckedChild?: true;
}

/** Which schedules a run took, and what it learnt on the way besides its findings. */
export interface Course extends TestNotes {
  readonly sections?: Sections;
  /** Absent for the runs and traces of earlier releases, and for an STD trace. */
  readonly activity?: Activity;
  /** Set if `--include` or `--exclude` left no access to check. */
  readonly emptyScope?: 'nothing-included' | 'all-excluded';
  /** Set for a replay, and for a search that stopped at a finding: it left schedules out. */
  readonly isPartial?: true;
  /** The modules or child JVMs that went unchecked, in whole or in part, each with the reason. */
  readonly uncheckedParts?: readonly string[];
  /** Of a build, or of a program whose children were checked. */
  readonly extent?: Extent;
  /** Of a search, or else of a single schedule. */
  readonly search?: SearchSummary;
  /** Where some of the thread switches were, by which a replay notices a change. */
  readonly landmarks?: readonly (readonly [switchNumber: number, where: string, line: string])[];
}

export interface RunReport {
  /** The run's number in the store; undefined when it could not be stored. */
  readonly number: number | undefined;
  /** ISO 8601. */
  readonly startedAt: string;
  readonly settings: RunSettings;
  /** In the order they were found. */
  readonly judged: readonly JudgedFinding[];
  readonly leftovers: Leftovers;
  /** Undefined for a stored run that is still going, or whose process was killed. */
  readonly ending: Ending | undefined;
  /** Present with `--stats`. */
  readonly counts: Counts | undefined;
  readonly course?: Course;
}

export function findingsWith(status: Standing['status'], { judged }: RunReport): Finding[] {
  return judged.filter(({ standing }) => standing.status === status).map(({ finding }) => finding);
}

function isGated({ own }: Finding, gate: Gate | undefined): boolean {
  return gate !== 'own' || own !== false;
}

/** The new findings that `--gate` does not let pass. */
export function gatedFindings(report: RunReport): Finding[] {
  return findingsWith('new', report).filter((finding) => isGated(finding, report.settings.gate));
}

export function failsRun({ finding, standing }: JudgedFinding, { settings }: RunReport): boolean {
  const { failOn, gate } = settings;
  return standing.status === 'new' && failOn.includes(finding.kind) && isGated(finding, gate);
}

export function detectsRaces({ detectors }: RunSettings): boolean {
  return detectors.some((name) => name !== 'lock-usage' && name !== 'lock-order');
}

function lacksTestShards({ testShard }: RunSettings): boolean {
  const shards = testShard?.split(', ') ?? [];
  const counts = shards.map((shard) => Number(shard.split('/')[1]));
  return counts.some((count) => count !== shards.length);
}

/** Whether the program was checked to its end, so that what was not found counts as absent. */
export function isComplete({ ending, settings, course }: RunReport): boolean {
  const leftOut = course?.emptyScope ?? course?.isPartial ?? course?.uncheckedParts;
  return (
    ending?.outcome === 'exited' && detectsRaces(settings) && !leftOut && !lacksTestShards(settings)
  );
}
