/** `racecheck merge`: joins stores, such as those of the shards of a search or a test suite. */
import { combinedReport } from '../../reports/combine-runs.js';
import type { RunReport } from '../../reports/run-report.js';
import { Store } from '../../reports/store/store.js';
import { counted } from '../../reports/wording/findings.js';
import { headline } from '../../reports/wording/runs.js';
import { printNote, printWarning } from '../terminal.js';
import { UserError } from '../user-error.js';
import { withStore } from './stored-runs.js';

/** The earliest first. */
function readRuns(file: string): RunReport[] {
  const runs = withStore(file, (store) => {
    const overviews = store.latestRuns(Number.MAX_SAFE_INTEGER).reverse();
    return overviews.flatMap(({ run }) => store.readRun(run) ?? []);
  });
  if (runs.length === 0) throw new UserError(`the store ${file} holds no run`);
  return runs;
}

/** What `racecheck report` shows of a store: its last run, and the others of that one's build. */
function latestOf(runs: readonly RunReport[]): RunReport[] {
  const last = runs[runs.length - 1];
  const build = last.settings.build?.id;
  return build === undefined ? [last] : runs.filter((run) => run.settings.build?.id === build);
}

function warnOfMissingShards(runs: readonly RunReport[]): void {
  const shards = new Set(
    runs.flatMap(({ course, settings }) => course?.search?.shard ?? settings.testShard ?? []),
  );
  for (const count of new Set([...shards].map((shard) => Number(shard.split('/')[1])))) {
    const present = [...shards].filter((shard) => shard.endsWith(`/${count}`));
    if (present.length < count)
      printWarning(`of ${count} shards, only ${present.join(', ')} came in`);
  }
}

/** The latest runs of the stores become one build, so that `report` and `baseline` take them together. */
export function mergeCommand(files: readonly string[], { db }: { readonly db: string }): void {
  const sources = files.map(readRuns);
  const latest = sources.flatMap(latestOf);
  const build = { id: `merge ${new Date().toISOString()}` };
  const store = Store.openOrCreate(db);
  try {
    for (const run of sources.flat()) if (!latest.includes(run)) store.importRun(run);
    for (const run of latest) store.annotateRun(store.importRun(run), { build });
    warnOfMissingShards(latest);
    const found = headline(combinedReport(store.readBuild(build.id)));
    printNote(`merged ${counted(sources.flat().length, 'run')} into ${db}; the latest ${found}`);
  } finally {
    store.close();
  }
}
