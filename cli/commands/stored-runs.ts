/** What the commands that read the store have in common. */
import { combinedReport } from '../../reports/combine-runs.js';
import type { JudgedFinding, RunReport } from '../../reports/run-report.js';
import type { FindingHistory } from '../../reports/store/history.js';
import { Store } from '../../reports/store/store.js';
import { attributedRun } from '../../reports/whose/attribution.js';
import { UserError } from '../user-error.js';

export interface StoredRunOptions {
  readonly db: string;
  /** If not given, the latest, together with the other runs of its build. */
  readonly run?: number;
  /** In place of the run's own `--own`. */
  readonly own?: readonly string[];
}

export function withStore<T>(file: string, action: (store: Store) => T): T {
  const store = Store.openExisting(file);
  try {
    return action(store);
  } finally {
    store.close();
  }
}

export function readStoredRun({ db, run, own }: StoredRunOptions): RunReport {
  const stored = withStore(db, (store) => {
    const latest = store.latestRun();
    if (latest === undefined) throw new UserError(`the store ${db} holds no run yet`);
    const report = store.readRun(run ?? latest);
    const build = run === undefined ? report?.settings.build : undefined;
    if (build) return combinedReport(store.readBuild(build.id));
    if (report) return report;
    throw new UserError(`the store ${db} has no run ${run}; the latest is ${latest}`);
  });
  return attributedRun(stored, own);
}

/** The id may be cut short, or pasted with the brackets or `#` that a report puts around it. */
function historyOf(store: Store, typed: string): FindingHistory {
  const prefix = typed.replace(/[[\]#\s]/g, '').toLowerCase();
  const histories = prefix === '' ? [] : store.findingHistories(prefix);
  if (histories.length === 1) return histories[0];
  if (histories.length === 0) {
    throw new UserError(
      `no stored run has a finding ${typed}; "racecheck runs --findings" lists them`,
    );
  }
  throw new UserError(
    `${typed} starts several ids; give more of it`,
    histories.map(({ id }) => id),
  );
}

export interface StoredFinding {
  readonly history: FindingHistory;
  /** The last run that saw it. */
  readonly report: RunReport;
  readonly judged: JudgedFinding;
}

export function readStoredFinding(db: string, id: string): StoredFinding {
  return withStore(db, (store) => {
    const history = historyOf(store, id);
    const stored = store.readRun(history.last.run);
    const report = stored && attributedRun(stored);
    const judged = report?.judged.find(({ finding }) => finding.id === history.id);
    if (!report || !judged) throw new UserError(`run ${history.last.run} has just been deleted`);
    return { history, report, judged };
  });
}
