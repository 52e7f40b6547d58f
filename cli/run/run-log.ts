/** Takes a run's findings to the store and then to the terminal, so that what is seen is on disk. */
import { type Finding, replacedIds } from '../../detectors/findings.js';
import type { TestProgress } from '../../instrumentation/events/test-progress.js';
import { type KnownFindings, leftoversOf, standingOf } from '../../reports/gate/gate.js';
import type { JudgedFinding, RunReport, RunSettings } from '../../reports/run-report.js';
import { StoreError } from '../../reports/store/store-error.js';
import { Store } from '../../reports/store/store.js';
import { renderFinding } from '../../reports/text/finding.js';
import { LiveFindings } from '../../reports/text/report.js';
import { attributed } from '../../reports/whose/attribution.js';
import { isOwn } from '../../reports/whose/own-code.js';
import { printError, printWarning, STDERR, styleFor, writeStderr } from '../terminal.js';
import type { RunObserver, RunResult } from './supervisor.js';
import { type TestNews, TestWatch } from './test-watch.js';

/** Who hears of findings and warnings while the run goes on. */
export interface Audience {
  found(finding: Finding): void;
  warned(message: string): void;
  progressed?(change: TestProgress): void;
}

export function printFinding(finding: Finding): void {
  writeStderr(renderFinding(finding, styleFor(STDERR)));
}

export function terminalAudience(): Audience {
  const live = new LiveFindings();
  return {
    found(finding) {
      if (live.admits(finding)) printFinding(finding);
    },
    warned: printWarning,
  };
}

/** A finding comes again when it has grown. That is news if its kind, standing or owner has changed. */
function isNews(judged: JudgedFinding, before: JudgedFinding | undefined): boolean {
  if (judged.standing.status !== 'new') return false;
  if (before?.standing.status !== 'new') return true;
  const hasBecomeOwn = isOwn(judged.finding) && !isOwn(before.finding);
  return before.finding.kind !== judged.finding.kind || hasBecomeOwn;
}

export class RunLog implements RunObserver {
  hasStarted = false;
  readonly tests = new TestWatch();

  private readonly startedAt = new Date().toISOString();
  private readonly judged = new Map<string, JudgedFinding>();
  /** Undefined before the start, and after the store has failed. */
  private stored: { readonly store: Store; readonly run: number } | undefined;

  constructor(
    private readonly storeFile: string,
    private readonly settings: RunSettings,
    private readonly known: KnownFindings,
    private readonly audience: Audience = terminalAudience(),
  ) {}

  get newFindingCount(): number {
    return [...this.judged.values()].filter(({ standing }) => standing.status === 'new').length;
  }

  started(): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    this.survivingStoreFailure(() => {
      const store = Store.openOrCreate(this.storeFile);
      this.stored = { store, run: store.startRun(this.settings, this.startedAt) };
    });
  }

  found(detected: Finding): void {
    this.started();
    const finding = attributed(detected, this.settings.ownCode);
    const judged = { finding, standing: standingOf(finding, this.known) };
    this.survivingStoreFailure(() => this.stored?.store.saveFinding(this.stored.run, judged));
    if (isNews(judged, this.judged.get(finding.id))) this.audience.found(finding);
    for (const id of replacedIds(finding)) this.judged.delete(id);
    this.judged.set(finding.id, judged);
  }

  warned(message: string): void {
    this.audience.warned(message);
  }

  heardOfTests(news: TestNews): void {
    this.tests.hear(news);
    if (news.kind === 'progress') this.audience.progressed?.(news.progress);
  }

  finish(result: RunResult): RunReport {
    this.started();
    const { ending, counts, course } = this.tests.conclude(result);
    const { settings, startedAt } = this;
    const judged = [...this.judged.values()];
    const leftovers = leftoversOf(
      judged.map(({ finding }) => finding),
      this.known,
    );
    this.survivingStoreFailure(() => {
      if (course) this.stored?.store.annotateRun(this.stored.run, { course });
      this.stored?.store.finishRun(this.stored.run, ending, counts, leftovers);
    });
    this.stored?.store.close();
    return {
      number: this.stored?.run,
      startedAt,
      settings,
      judged,
      leftovers,
      ending,
      counts,
      course,
    };
  }

  /** The run goes on without a store, so that its findings still reach the terminal. */
  private survivingStoreFailure(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof StoreError)) throw error;
      this.stored = undefined;
      printError(error.message);
    }
  }
}
