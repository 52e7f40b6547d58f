/** What the commands that read the store have in common. */
import type { RunReport } from '../../reports/run-report.js';
import { Store } from '../../reports/store/store.js';
import { wholeBuild } from '../../reports/whole-build.js';
import { UserError } from '../user-error.js';

export interface StoredRunOptions {
  readonly db: string;
  /** If not given, the latest, together with the other runs of its build. */
  readonly run?: number;
}

export function withStore<T>(file: string, action: (store: Store) => T): T {
  const store = Store.openExisting(file);
  try {
    return action(store);
  } finally {
    store.close();
  }
}

export function readStoredRun({ db, run }: StoredRunOptions): RunReport {
  return withStore(db, (store) => {
    const latest = store.latestRun();
    if (latest === undefined) throw new UserError(`the store ${db} holds no run yet`);
    const report = store.readRun(run ?? latest);
    const build = run === undefined ? report?.settings.build : undefined;
    if (build) return wholeBuild(store.readBuild(build.id));
    if (report) return report;
    throw new UserError(`the store ${db} has no run ${run}; the latest is ${latest}`);
  });
}
