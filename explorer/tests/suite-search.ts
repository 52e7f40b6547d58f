/** Searches a suite test by test, each from its own checkpoint and with its own budget. */
import type { Finding } from '../../detectors/findings.js';
import type { ProgramEnd } from '../../vm/run-program.js';
import type { RepeatableTest } from '../../vm/search/tests/repeatable-test.js';
import { TestCensus, type TestRequest } from '../../vm/search/tests/test-census.js';
import { Unrepeatable } from '../../vm/search/unrepeatable.js';
import type { SearchMethod } from '../method.js';
import type { Coverage, SearchedTest, SearchPlan } from '../plan.js';
import { ReportedFindings } from '../reported-findings.js';
import { Search, type SearchEnd, type SearchObserver } from '../search.js';
import { SharedBudget } from './shared-budget.js';
import { Suite } from './suite.js';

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
  private readonly reported: ReportedFindings;
  private readonly published = new Map<string, Finding>();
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
    this.reported = new ReportedFindings((finding) => observer.isNew(finding));
    method.runner.onFindings = (findings) => findings.forEach((each) => this.addTestsOf(each));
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
    if (finding.kind === 'failure' && this.plan.tests === 'marked') return;
    if (!this.reported.isNews(finding)) return this.addTestsOf(finding);
    this.reported.add(finding);
    this.publish(finding);
  }

  private publish(finding: Finding): void {
    this.published.set(finding.id, finding);
    this.observer.found(finding);
  }

  /** A finding keeps its first schedule, and names every test that shows it. */
  private addTestsOf({ id, tests = [] }: Finding): void {
    const known = this.published.get(id);
    const added = tests.filter((test) => !known?.tests?.includes(test));
    if (known && added.length > 0)
      this.publish({ ...known, tests: [...(known.tests ?? []), ...added] });
  }

  /** Undefined for a test that this job is not to search. */
  private claim(name: string): TestRequest | undefined {
    const { tests, first, stride } = this.plan;
    const request = this.census.requestOf(name) ?? (tests === 'all' ? {} : undefined);
    return request && this.wantedCount++ % stride === first ? request : undefined;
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
    const search = new Search(runner, test, plan, this.observerFor(test), this.reported);
    const obstacle = this.carryOut(search);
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
        const fails = observer.isNew(finding) && observer.failOn.includes('failure');
        if (finding.kind === 'failure' && fails) test.noteFailure();
        this.publish(finding);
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
