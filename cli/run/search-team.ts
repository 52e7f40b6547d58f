/** Runs a search as one or more jobs, each a VM on a worker thread of its own. */
import { setMaxListeners } from 'node:events';
import type { Finding } from '../../detectors/findings.js';
import type { SearchPlan } from '../../explorer/plan.js';
import { ReportedFindings } from '../../explorer/reported-findings.js';
import type { Output } from '../../explorer/schedule-host.js';
import { commonCourse, worstOf } from '../../reports/combine-runs.js';
import { isNew } from '../../reports/gate/gate.js';
import type { Ending, SearchSummary } from '../../reports/run-report.js';
import { counted } from '../../reports/wording/findings.js';
import { printNote, STDOUT, writeStderr, writeStdout } from '../terminal.js';
import { UserError } from '../user-error.js';
import { StandardInput } from './standard-input.js';
import { stopReason } from './stop-requests.js';
import {
  type JobRunner,
  type Job,
  type RunObserver,
  type RunResult,
  Supervisor,
} from './supervisor.js';

/** Shrinking stops at a request to, but must still describe what it has. */
const STOP_GRACE_MS = 5000;
export const NOT_NEEDED: Ending = { outcome: 'exited', exitCode: 0 };

export class SearchTeam implements JobRunner {
  readonly result: Promise<RunResult>;
  private members: Supervisor[] = [];
  private counts: number[] = [];
  private readonly stdin = new StandardInput(true);
  private readonly reported: ReportedFindings;
  /** By finding: the job that may send it again, with more tests. */
  private readonly speakers = new Map<string, number>();
  private shown: { output: Output; showsFinding: boolean } | undefined;

  constructor(
    private readonly job: Job,
    private plans: readonly SearchPlan[],
    private readonly shard: string | undefined,
    private readonly observer: RunObserver,
    private readonly stop: AbortSignal,
  ) {
    this.reported = new ReportedFindings((finding) => isNew(finding, job));
    this.result = this.conclude();
  }

  get progress(): string {
    const [{ schedules, stride, tests }] = this.plans;
    if (tests !== undefined) return counted(this.schedules, 'schedule');
    return `${this.schedules} of ${Math.ceil((schedules * this.plans.length) / stride)} schedules`;
  }

  private get schedules(): number {
    return this.counts.reduce((sum, count) => sum + count, 0);
  }

  async shutDown(): Promise<boolean> {
    return (await Promise.all(this.members.map((member) => member.shutDown()))).every(Boolean);
  }

  private observerFor(member: number): RunObserver {
    return {
      started: () => this.observer.started(),
      found: (finding) => this.found(finding, member),
      heardOfTests: (news) => {
        if (news.kind === 'unchecked' || this.plans[member].speaksForSuite)
          this.observer.heardOfTests?.(news);
      },
      warned: (message) => this.observer.warned(message),
      progressed: (schedules) => (this.counts[member] = schedules),
      output: (output, showsFinding) => {
        if (!this.shown?.showsFinding) this.shown = { output, showsFinding };
      },
    };
  }

  /** The first job to see a finding speaks for all, unless another has more to say. */
  private found(finding: Finding, member: number): void {
    if (!this.reported.isNews(finding) && this.speakers.get(finding.id) !== member) return;
    this.speakers.set(finding.id, member);
    this.reported.add(finding);
    this.observer.found(finding);
  }

  private runJobs(): Promise<RunResult[]> {
    const { job, plans, stop, stdin } = this;
    const stopAll = new AbortController();
    setMaxListeners(plans.length, stopAll.signal);
    stop.addEventListener('abort', () => stopAll.abort(stopReason(stop)));
    const launch = { ...job.launch, sharesFiles: plans.length > 1 };
    const terms = { stdin, stopGraceMs: STOP_GRACE_MS };
    this.counts = plans.map(() => 0);
    this.members = plans.map(
      (search, at) =>
        new Supervisor({ ...job, launch, search }, this.observerFor(at), stopAll.signal, terms),
    );
    return Promise.all(
      this.members.map(async (member) => {
        const result = await member.result;
        if (result.endsSearch || result.needsOneJob || result.ending.outcome === 'error')
          stopAll.abort(NOT_NEEDED);
        return result;
      }),
    );
  }

  /** A job's changes to files would reach the others' schedules. None has made any yet. */
  private async runAllowingForFiles(): Promise<RunResult[]> {
    const results = await this.runJobs();
    if (!results.some(({ needsOneJob }) => needsOneJob)) return results;
    if (this.stop.aborted) return [{ ...results[0], ending: stopReason(this.stop) }];
    printNote('the program changes files, so the search starts again in one job');
    const [first] = this.plans;
    this.plans = [{ ...first, stride: first.stride / this.plans.length }];
    return this.runJobs();
  }

  private async conclude(): Promise<RunResult> {
    const results = await this.runAllowingForFiles();
    const worst = worstOf(results);
    const { strategy, tests } = this.plans[0];
    const search: SearchSummary = {
      strategy,
      schedules: this.schedules,
      coverage: worst.coverage ?? (strategy === 'exhaustive' ? 'partial' : 'sample'),
      ...(this.shard !== undefined && { shard: this.shard }),
      ...(tests !== undefined && {
        tests: results.flatMap(({ searchedTests }) => searchedTests ?? []),
        testsRunOnce: results[0].testsRunOnce ?? 0,
      }),
    };
    const course = {
      search,
      ...commonCourse(
        results.map((each) => each.course),
        'schedules',
      ),
    };
    const isPartial = results.some(({ endsSearch }) => endsSearch);
    return {
      ending: this.printOutput() ?? worst.ending,
      counts: undefined,
      course: isPartial ? { ...course, isPartial } : course,
    };
  }

  /** Returns the ending for a write that failed, so that the findings are still reported. */
  private printOutput(): Ending | undefined {
    try {
      for (const [descriptor, bytes] of this.shown?.output ?? [])
        (descriptor === STDOUT ? writeStdout : writeStderr)(bytes);
      return undefined;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return { outcome: 'error', message: error.message, details: [] };
    }
  }
}
