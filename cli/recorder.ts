/** Takes a run's findings to the store and then to the terminal, so that what is seen is on disk. */
import type { Finding } from '../detectors/findings.js';
import type { RunReport, RunSettings } from '../reports/run-report.js';
import { StoreError } from '../reports/store/store-error.js';
import { Store } from '../reports/store/store.js';
import { renderFinding } from '../reports/text/finding.js';
import { renderSummary } from '../reports/text/summary.js';
import type { RunObserver, RunResult } from './supervisor.js';
import { printError, STDERR, styleFor, writeStderr } from './terminal.js';

export class Recorder implements RunObserver {
  hasStarted = false;

  private readonly findings = new Map<string, Finding>();
  /** Undefined before the start, and after the store has failed. */
  private stored: { readonly store: Store; readonly run: number } | undefined;

  constructor(
    private readonly storeFile: string,
    private readonly settings: RunSettings,
  ) {}

  started(): void {
    if (this.hasStarted) return;
    this.hasStarted = true;
    this.survivingStoreFailure(() => {
      const store = Store.openOrCreate(this.storeFile);
      this.stored = { store, run: store.startRun(this.settings) };
    });
  }

  found(finding: Finding): void {
    this.started();
    this.survivingStoreFailure(() => this.stored?.store.saveFinding(this.stored.run, finding));
    // A finding comes again when it has grown, and is printed again only under a stronger kind.
    if (this.findings.get(finding.id)?.kind !== finding.kind)
      writeStderr(renderFinding(finding, styleFor(STDERR)));
    this.findings.set(finding.id, finding);
  }

  finish({ ending, counts }: RunResult): RunReport {
    this.started();
    this.survivingStoreFailure(() => this.stored?.store.finishRun(this.stored.run, ending, counts));
    this.stored?.store.close();
    const findings = [...this.findings.values()];
    const report = { number: this.stored?.run, settings: this.settings, findings, ending, counts };
    writeStderr(renderSummary(report, styleFor(STDERR)));
    return report;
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
