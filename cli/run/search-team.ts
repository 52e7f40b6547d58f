/** Runs a search as one or more jobs, each a VM on a worker thread of its own. */
import { type Finding, PROVEN_KINDS } from '../../detectors/findings.js';
import type { SearchPlan } from '../../explorer/plan.js';
import type { Output } from '../../explorer/schedule-host.js';
import { commonCourse } from '../../reports/combine-runs.js';
import type { Ending, SearchSummary } from '../../reports/run-report.js';
import { STDOUT, writeStderr, writeStdout } from '../terminal.js';
import { StandardInput } from './standard-input.js';
import { stopReason } from './stop-requests.js';
import { type Crew, type Job, type RunObserver, type RunResult, Supervisor } from './supervisor.js';

/** Shrinking stops at a request to, but must still describe what it has. */
const STOP_GRACE_MS = 5000;
const NOT_NEEDED: Ending = { outcome: 'exited', exitCode: 0 };

function weight({ ending }: RunResult): number {
  if (ending.outcome === 'exited') return Number(ending.exitCode !== 0);
  return ending.outcome === 'error' ? 3 : 2;
}

export class SearchTeam implements Crew {
  readonly result: Promise<RunResult>;
  private readonly members: Supervisor[];
  private readonly counts: number[];
  private readonly stopAll = new AbortController();
  private readonly seen = new Set<string>();
  private shown: { output: Output; showsFinding: boolean } | undefined;

  constructor(
    job: Job,
    private readonly plans: readonly SearchPlan[],
    private readonly shard: string | undefined,
    private readonly observer: RunObserver,
    stop: AbortSignal,
  ) {
    stop.addEventListener('abort', () => this.stopAll.abort(stopReason(stop)));
    const stdin = new StandardInput(true);
    this.counts = plans.map(() => 0);
    this.members = plans.map((search, at) => {
      return new Supervisor({ ...job, search }, this.observerFor(at), this.stopAll.signal, {
        stdin,
        stopGraceMs: STOP_GRACE_MS,
      });
    });
    this.result = this.conclude();
  }

  get progress(): string {
    const [{ schedules, stride }] = this.plans;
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
      found: (finding) => this.found(finding),
      progressed: (schedules) => (this.counts[member] = schedules),
      output: (output, showsFinding) => {
        if (!this.shown?.showsFinding) this.shown = { output, showsFinding };
      },
    };
  }

  /** The first job to see a finding speaks for all, unless another has proven it. */
  private found(finding: Finding): void {
    const isWeaker = PROVEN_KINDS.some((kind) => this.seen.has(finding.id + kind));
    if (isWeaker || this.seen.has(finding.id + finding.kind)) return;
    this.seen.add(finding.id + finding.kind);
    this.observer.found(finding);
  }

  private async conclude(): Promise<RunResult> {
    const results = await Promise.all(
      this.members.map(async (member) => {
        const result = await member.result;
        if (result.endsSearch || result.ending.outcome === 'error') this.stopAll.abort(NOT_NEEDED);
        return result;
      }),
    );
    for (const [descriptor, bytes] of this.shown?.output ?? [])
      (descriptor === STDOUT ? writeStdout : writeStderr)(bytes);
    const worst = results.reduce((a, b) => (weight(b) > weight(a) ? b : a));
    const { strategy } = this.plans[0];
    const search: SearchSummary = {
      strategy,
      schedules: this.schedules,
      coverage: worst.coverage ?? (strategy === 'exhaustive' ? 'partial' : 'sample'),
      ...(this.shard !== undefined && { shard: this.shard }),
    };
    return {
      ending: worst.ending,
      counts: undefined,

      course: { search, ...commonCourse(results.map(({ course }) => course)) },
    };
  }
}
