/** What every search does with a schedule: runs it, and shrinks and reports what is new in it. */
import { type Finding, isExit, isProven, type Schedule } from '../detectors/findings.js';
import type { ProgramEnd } from '../vm/run-program.js';
import type { Repeatable, ScheduleSettings } from '../vm/search/repeatable.js';
import type { Strategy } from '../vm/search/strategy.js';
import type { Execution } from './execution.js';
import { type EarlierSchedule, ExitStatuses } from './exit-statuses.js';
import { LooseFollower, type Stretch } from './followers.js';
import { Haste } from './haste.js';
import { OrderCensus, orderOf } from './orders.js';
import type { Coverage, SearchedTest, SearchPlan } from './plan.js';
import { ReportedFindings } from './reported-findings.js';
import type { Runner } from './runner.js';
import type { Output } from './schedule-host.js';
import { TimeBudget } from './time-budget.js';
import { shrink, stretchesOf } from './shrink.js';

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

export interface SearchEnd {
  readonly end: ProgramEnd;
  readonly coverage: Coverage;
  /** It stopped at a finding or an error, and so should the other jobs. */
  readonly endsSearch: boolean;
  /** These two are for a suite. */
  readonly searchedTests?: readonly SearchedTest[];
  readonly testsRunOnce?: number;
}

export class Search {
  /** Of the schedule that stands for the search. */
  end = SUCCESS;
  schedules = 0;
  isOver = false;
  readonly time: TimeBudget;
  private readonly orders = new OrderCensus();
  private readonly statuses = new ExitStatuses();
  private readonly haste = new Haste();
  private hasFinding = false;
  private hasExited = false;
  /** A finding or a status other than 0 has fixed `end`. */
  private isSettled = false;

  /** The searches of a suite's tests share what they have `reported`. */
  constructor(
    readonly runner: Runner,
    readonly subject: Repeatable,
    readonly plan: SearchPlan,
    private readonly observer: SearchObserver,
    private readonly reported = new ReportedFindings((finding) => observer.isNew(finding)),
  ) {
    // A test is run to its end by its suite.
    const needsOneWhole = subject.within === undefined && !plan.isBudgetFirm;
    this.time = new TimeBudget(plan.maxSeconds, needsOneWhole);
    runner.isKnown = (id) => reported.isSettled(id);
  }

  /** Whether another schedule is worth beginning. */
  get hasTime(): boolean {
    const { time, plan, orders } = this;
    return !time.isOver && !(plan.stopsWhenSettled && orders.isSettled && time.mayBeSaved);
  }

  /** `inspect` may look at the VM as the schedule has left it. */
  run(strategy: Strategy, number: number, name: string, inspect?: (it: Execution) => void): void {
    const { plan, observer } = this;
    const isFirst = !this.time.hasWhole;
    const startedAt = performance.now();
    const execution = this.execute(strategy, this.settingsFor(number));
    this.haste.exactMillis = performance.now() - startedAt;
    if (execution.wasOutOfTime) this.time.noteCut();
    this.orders.add(this.orderOf(execution));
    if (number % plan.stride === plan.first) observer.progressed(++this.schedules);
    inspect?.(execution);
    if (isFirst) observer.output(execution.output, false);
    const origin = { number: number + 1, strategy: name };
    this.noteEnd(execution);
    this.noteStatus(execution, origin);
    this.report(execution, origin);
    this.reportOddExits();
  }

  /** No schedule is to come. */
  conclude(): void {
    this.statuses.decide();
    this.reportOddExits();
  }

  /**
   * Runs schedules in haste, up to the first that has anything to tell. Returns how many are done with.
   * The next has to be `run`: it has something to tell, or started from a state that was not the checkpoint's.
   * `hasLesson` says whether the caller has seen something in the schedule that has just run.
   */
  skim(
    numbers: readonly number[],
    strategyFor: (number: number) => Strategy,
    hasLesson: () => boolean,
  ): number {
    const { checkpoint } = this.subject;
    const orders: number[] = [];
    checkpoint.restore();
    this.haste.runBatch(() => {
      const number = numbers[orders.length];
      const execution = this.execute(strategyFor(number), this.settingsFor(number), true);
      if (!this.isUneventful(execution) || hasLesson()) return false;
      return orders.push(this.orderOf(execution)) < numbers.length && !this.time.isOver;
    });
    // The first did start from the checkpoint.
    if (!checkpoint.restore()) orders.splice(1);
    for (const order of orders) this.orders.add(order);
    this.observer.progressed((this.schedules += orders.length));
    return orders.length;
  }

  private orderOf({ transcript }: Execution): number {
    return this.plan.stopsWhenSettled ? orderOf(transcript.moves) : 0;
  }

  private settingsFor(number: number): ScheduleSettings {
    const { maxDelayMillis, strategy } = this.plan;
    const watchesLastThread = strategy === 'exhaustive';
    return {
      maxDelayMillis,
      tailSeed: number,
      watchesLastThread,
      usualStatus: this.statuses.usual,
    };
  }

  private execute(strategy: Strategy, settings: ScheduleSettings, isHasty = false): Execution {
    const { runner, subject, time } = this;
    const execution = runner.run(subject, strategy, settings, {
      deadline: Math.min(time.beginSchedule(), isHasty ? this.haste.deadline : Infinity),
      isHasty,
    });
    if (!execution.wasOutOfTime) time.endSchedule();
    return execution;
  }

  private isUneventful({ end, findings, hasThrown }: Execution): boolean {
    if (findings.some((finding) => this.reported.isNews(finding))) return false;
    if (end.outcome === 'deadlock') return this.hasExited || this.isSettled;
    if (end.outcome !== 'exited') return false;
    const isJudged = hasThrown || end.exitCode === this.statuses.usual || findings.some(isExit);
    return isJudged && (this.hasExited || this.isSettled);
  }

  /** A search in which no schedule gets to the program's end has not checked it to its end. */
  private noteEnd(execution: Execution): void {
    const { end } = execution;
    if (end.outcome === 'stopped' || end.outcome === 'error') {
      this.end = end;
      this.isOver = true;
    } else if (end.outcome === 'deadlock') {
      if (!this.hasExited && !this.isSettled) this.end = end;
    } else if (end.outcome === 'exited' && !this.isSettled) {
      this.hasExited = true;
      this.end = SUCCESS;
      if (end.exitCode === 0 || execution.hasThrown || this.hasAcceptedExit(execution)) return;
      this.end = end;
      this.isSettled = true;
      this.observer.output(execution.output, false);
    }
  }

  private hasAcceptedExit({ findings }: Execution): boolean {
    return findings.some((finding) => isExit(finding) && !this.observer.isNew(finding));
  }

  private noteStatus(execution: Execution, origin: Origin): void {
    const { end, findings, transcript, settings } = execution;
    if (end.outcome !== 'exited' || findings.some(({ kind }) => kind === 'failure')) return;
    this.statuses.add(end.exitCode, () => {
      const { racyAccesses } = this.subject;
      return { origin, settings, racyAccesses, stretches: stretchesOf(transcript) };
    });
  }

  private reportOddExits(): void {
    for (const schedule of this.statuses.takeOdd()) if (!this.isOver) this.reportAgain(schedule);
  }

  /** Runs a schedule whose status was not known to be a failure at the time. */
  private reportAgain({ origin, stretches, settings, racyAccesses }: EarlierSchedule): void {
    const { subject, statuses } = this;
    const present = subject.racyAccesses;
    subject.setRacyAccesses(racyAccesses);
    const judged = { ...settings, usualStatus: statuses.usual };
    const execution = this.execute(new LooseFollower(stretches), judged);
    if (!this.hasFinding && this.hasAcceptedExit(execution))
      this.end = { outcome: 'exited', exitCode: statuses.usual as number };
    this.report(execution, origin);
    subject.setRacyAccesses(present);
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
    const follow = (stretches: readonly Stretch[]): Execution =>
      this.execute(new LooseFollower(stretches), first.settings);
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
