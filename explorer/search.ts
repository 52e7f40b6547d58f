/** What every search does with a schedule: runs it, and shrinks and reports what is new in it. */
import { type Finding, isProven, type Schedule } from '../detectors/findings.js';
import type { ProgramEnd } from '../vm/run-program.js';
import type { Strategy } from '../vm/search/strategy.js';
import { LooseFollower, type Stretch } from './followers.js';
import type { SearchPlan } from './plan.js';
import { ReportedFindings } from './reported-findings.js';
import type { Execution, Runner } from './runner.js';
import type { Output } from './schedule-host.js';
import { shrink } from './shrink.js';

type Origin = Pick<Schedule, 'number' | 'strategy'>;

const SUCCESS: ProgramEnd = { outcome: 'exited', exitCode: 0 };

export interface SearchObserver {
  /** Whether a finding is neither suppressed nor in the baseline. */
  isNew(finding: Finding): boolean;
  /** The kinds that fail the run. */
  readonly failOn: readonly string[];
  found(finding: Finding): void;
  /** That of the first schedule, and later that of one which stands for the search better. */
  output(output: Output, showsFinding: boolean): void;
  progressed(schedules: number): void;
}

export class Search {
  /** Of the schedule that stands for the search. */
  end = SUCCESS;
  schedules = 0;
  isOver = false;
  private hasFinding = false;
  private hasExited = false;
  /** A finding or a status other than 0 has fixed `end`. */
  private isSettled = false;
  private readonly reported = new ReportedFindings((finding) => this.observer.isNew(finding));
  private readonly deadline: number;

  constructor(
    readonly runner: Runner,
    readonly plan: SearchPlan,
    private readonly observer: SearchObserver,
  ) {
    this.deadline = performance.now() + plan.maxSeconds * 1000;
  }

  get hasTime(): boolean {
    return performance.now() < this.deadline;
  }

  /** `inspect` may look at the VM as the schedule has left it. */
  run(strategy: Strategy, number: number, name: string, inspect?: (it: Execution) => void): void {
    const { plan, runner, observer } = this;
    const settings = {
      maxDelayMillis: plan.maxDelayMillis,
      tailSeed: number,
      watchesLastThread: plan.strategy === 'exhaustive',
    };
    const execution = runner.run(strategy, settings);
    if (number % plan.stride === plan.first) observer.progressed(++this.schedules);
    inspect?.(execution);
    if (number === 0) observer.output(execution.output, false);
    this.noteEnd(execution);
    this.report(execution, { number: number + 1, strategy: name });
  }

  /** A search in which no schedule gets to the program's end has not checked it to its end. */
  private noteEnd(execution: Execution): void {
    const { end, findings } = execution;
    if (end.outcome === 'stopped' || end.outcome === 'error') {
      this.end = end;
      this.isOver = true;
    } else if (end.outcome === 'deadlock') {
      if (!this.hasExited && !this.isSettled) this.end = end;
    } else if (end.outcome === 'exited' && !this.isSettled) {
      this.hasExited = true;
      this.end = SUCCESS;
      if (end.exitCode === 0 || findings.some(({ kind }) => kind === 'failure')) return;
      this.end = end;
      this.isSettled = true;
      this.observer.output(execution.output, false);
    }
  }

  private report(execution: Execution, origin: Origin): void {
    const fresh = execution.findings.filter((finding) => this.reported.isNews(finding));
    const counting = fresh.filter((finding) => this.counts(finding));
    for (const finding of fresh.filter((each) => !counting.includes(each)))
      this.publish(finding, execution, origin);
    // What follows the first bug may be no more than its consequence.
    const wanted = counting.filter(({ kind }) => this.plan.keepGoing || kind === counting[0].kind);
    const described = wanted.map((finding) => ({
      ...finding,
      schedule: execution.scheduleOf(finding, origin),
    }));
    for (const finding of described) {
      if (this.reported.isNews(finding)) this.shrinkAndPublish(finding, wanted, execution, origin);
    }
    this.isOver ||= wanted.length > 0 && !this.plan.keepGoing;
  }

  /** Those of `others` that the shrunk schedule shows too need no shrinking of their own. */
  private shrinkAndPublish(
    finding: Finding,
    others: readonly Finding[],
    first: Execution,
    origin: Origin,
  ): void {
    const { runner } = this;
    const follow = (stretches: readonly Stretch[]): Execution =>
      runner.run(new LooseFollower(stretches), first.settings);
    const stretches = shrink(first.transcript, (candidate) => {
      const execution = follow(candidate);
      return this.shownIn(execution, finding) && execution.transcript;
    });
    const shrunk = follow(stretches);
    const best = this.shownIn(shrunk, finding) ? shrunk : first;
    this.standFor(best);
    if (best === first) return this.publishDescribed(finding);
    for (const other of others) {
      const shown = this.shownIn(shrunk, other);
      if (shown && this.reported.isNews(shown)) this.publish(shown, shrunk, origin);
    }
  }

  /** Whether a finding is one to stop at. */
  private counts(finding: Finding): boolean {
    const { observer } = this;
    return isProven(finding) && observer.failOn.includes(finding.kind) && observer.isNew(finding);
  }

  /** A simpler schedule that shows the variable's race only on suppressed lines will not do. */
  private shownIn(execution: Execution, finding: Finding): Finding | undefined {
    const shown = execution.like(finding);
    return shown && this.counts(shown) ? shown : undefined;
  }

  private standFor({ end, output }: Execution): void {
    if (this.hasFinding) return;
    this.hasFinding = this.isSettled = true;
    this.observer.output(output, true);
    if (!this.isOver && (end.outcome === 'exited' || end.outcome === 'deadlock')) this.end = end;
  }

  private publish(finding: Finding, execution: Execution, origin: Origin): void {
    this.publishDescribed({ ...finding, schedule: execution.scheduleOf(finding, origin) });
  }

  private publishDescribed(finding: Finding): void {
    this.reported.add(finding);
    this.observer.found(finding);
  }
}
