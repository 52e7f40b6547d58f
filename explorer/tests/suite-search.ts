/** Searches a suite test by test, each from its own checkpoint and with its own budget. */
import type { Finding } from '../../detectors/findings.js';
import type { ProgramEnd } from '../../vm/run-program.js';
import type { RepeatableTest } from '../../vm/search/tests/repeatable-test.js';
import { TestCensus, type TestRequest } from '../../vm/search/tests/test-census.js';
import { Unrepeatable } from '../../vm/search/unrepeatable.js';
import type { SearchMethod } from '../method.js';
import type { Coverage, SearchedTest, SearchPlan } from '../plan.js';
import { Search, type SearchEnd, type SearchObserver } from '../search.js';
import { IntendedDeaths } from './intended-deaths.js';
import { SharedBudget } from './shared-budget.js';
import { Suite } from './suite.js';
import { SuiteFindings } from './suite-findings.js';

/** A suite is covered only as well as its worst test. */
const WORST_FIRST: readonly Coverage[] = ['sample', 'partial', 'out-of-budget', 'complete'];

/** Thrown through the suite's run. */
class CutShort {
  constructor(readonly end: ProgramEnd) {}
}

export class SuiteSearch {
  private readonly suite: Suite;
  private readonly census: TestCensus;
  private readonly budget: SharedBudget;
  private readonly findings: SuiteFindings;
  /** The concurrent tests that other jobs search, and the deaths that a search has taken as intended. */
  private readonly othersTests = new Set<string>();
  private readonly intendedIds = new Set<string>();
  private readonly searched = new Map<string, SearchedTest>();
  private readonly coverages = new Set<Coverage>();
  /** The tests that any job searches, and the schedules of those that this one has. */
  private wantedCount = 0;
  private schedules = 0;

  constructor(
    private readonly method: SearchMethod,
    private readonly plan: SearchPlan,
    private readonly observer: SearchObserver,
  ) {
    this.census = new TestCensus(method.runner.vm);
    this.budget = new SharedBudget(plan.maxSeconds, plan.stride);
    this.findings = new SuiteFindings(observer);
    this.suite = new Suite(method.runner, {
      isHeard: plan.speaksForSuite ?? true,
      found: (finding) => this.foundInSuite(finding),
      reached: (test) => this.reached(test),
      missed: (name, reason) => this.missed(name, reason),
    });
  }

  run(): SearchEnd {
    const end = this.runSuite();
    const isFirst = this.plan.first === 0;
    const testsRunOnce = isFirst
      ? Math.max(0, this.suite.progress.endedCount - this.wantedCount)
      : 0;
    this.observer.progressed(this.schedules + testsRunOnce);
    this.coverages.add(this.plan.strategy === 'exhaustive' ? 'complete' : 'sample');
    if (end.outcome !== 'exited') this.coverages.add('partial');
    return {
      end,
      coverage: WORST_FIRST.find((each) => this.coverages.has(each)) as Coverage,
      endsSearch: false,
      searchedTests: [...this.searched.values()],
      testsRunOnce,
    };
  }

  private runSuite(): ProgramEnd {
    try {
      return this.suite.run();
    } catch (error) {
      if (error instanceof CutShort) return error.end;
      throw error;
    }
  }

  /** Where only some tests are marked, the others go as in a run, in which a failure is no finding. */
  private foundInSuite(finding: Finding): void {
    const { id, kind, tests = [] } = finding;
    const isJudged = this.intendedIds.has(id) || tests.some((test) => this.othersTests.has(test));
    if (kind !== 'failure' || !(isJudged || this.plan.tests === 'marked'))
      this.findings.add(finding);
  }

  /** Undefined for a test that this job is not to search. */
  private claim(name: string): TestRequest | undefined {
    const { tests, first, stride } = this.plan;
    const request = this.census.requestOf(name) ?? (tests === 'all' ? {} : undefined);
    if (request === undefined || this.wantedCount++ % stride === first) return request;
    this.othersTests.add(name);
    return undefined;
  }

  private missed(name: string, reason: string): void {
    if (this.claim(name)) this.note(name, 0, reason);
  }

  private reached(test: RepeatableTest): void {
    const request = this.claim(test.mark.name);
    if (request === undefined) return;
    const startedAt = performance.now();
    this.suite.within(test, () => this.search(test, this.planFor(request)));
    if (!request.schedules && !request.seconds)
      this.budget.spend((performance.now() - startedAt) / 1000);
  }

  /** What a test asks for itself is not taken from the shared budget. */
  private planFor({ schedules, seconds }: TestRequest): SearchPlan {
    const plan = { ...this.plan, first: 0, stride: 1 };
    if (!schedules && !seconds) return { ...plan, maxSeconds: this.offer() };
    const limits = { schedules: schedules || Infinity, maxSeconds: seconds || Infinity };
    return { ...plan, ...limits, stopsWhenSettled: false };
  }

  private offer(): number {
    const { endedCount: ended } = this.suite.progress;
    const concurrent = this.wantedCount;
    return this.budget.offer({ total: this.census.testMethodCount, ended, concurrent });
  }

  private search(test: RepeatableTest, plan: SearchPlan): void {
    const { runner } = this.method;
    const search = new Search(runner, test, plan, this.observerFor(test), this.findings.reported);
    const deaths = new IntendedDeaths((death) => this.findings.add(death));
    runner.review = (execution) => {
      deaths.review(execution);
      for (const finding of execution.findings) this.findings.addTestsOf(finding);
    };
    const obstacle = this.carryOut(search);
    for (const id of deaths.held.keys()) this.intendedIds.add(id);
    this.schedules += search.schedules;
    this.note(test.mark.name, search.schedules, obstacle);
    const { end } = search;
    if (end.outcome === 'stopped' || end.outcome === 'error') throw new CutShort(end);
  }

  /** Returns what kept it from its end, if anything did. */
  private carryOut(search: Search): string | undefined {
    try {
      this.coverages.add(this.method.carryOut(search));
    } catch (error) {
      if (error instanceof Unrepeatable) return error.message;
      throw error;
    }
    return search.isOver ? undefined : search.time.shortfall;
  }

  private observerFor(test: RepeatableTest): SearchObserver {
    const { observer } = this;
    return {
      ...observer,
      found: (finding) => {
        const { kind } = finding;
        const counts = observer.isNew(finding) && observer.failOn.includes(kind);
        if (counts && (kind === 'failure' || kind === 'deadlock')) test.noteFailure();
        this.findings.publish(finding);
      },
      // The suite's own run has the output.
      output() {},
      progressed: (schedules) => observer.progressed(this.schedules + schedules),
    };
  }

  private note(test: string, schedules: number, obstacle: string | undefined): void {
    const earlier = this.searched.get(test);
    if (obstacle !== undefined) this.coverages.add('partial');
    this.searched.set(test, {
      ...earlier,
      test,
      schedules: (earlier?.schedules ?? 0) + schedules,
      ...(obstacle !== undefined && { obstacle }),
    });
  }
}
