/** `racecheck runs`, `show` and `prune`. */
import { printable } from '../../reports/printable.js';
import type { FindingHistory } from '../../reports/store/history.js';
import type { Store } from '../../reports/store/store.js';
import { renderFindingHistories, renderRuns, renderSightings } from '../../reports/text/history.js';
import { renderFindingInFull } from '../../reports/text/report.js';
import { counted, repeatCommand, standingText } from '../../reports/wording.js';
import { printNote, STDOUT, styleFor, writeStdout } from '../terminal.js';
import { UserError } from '../user-error.js';
import { withStore } from './stored-runs.js';

const DAY_MS = 24 * 60 * 60 * 1000;

export interface RunsOptions {
  readonly db: string;
  readonly findings?: true;
  readonly limit?: number;
}

export interface PruneOptions {
  readonly db: string;
  readonly keep?: number;
  readonly olderThan?: number;
}

export function runsCommand({ db, findings, limit = Number.MAX_SAFE_INTEGER }: RunsOptions): void {
  const table = withStore(db, (store) => {
    if (findings) return renderFindingHistories(store.findingHistories().slice(0, limit));
    return renderRuns(store.latestRuns(limit));
  });
  writeStdout(table);
}

/** The id may be cut short, or pasted with the brackets or `#` that a report puts around it. */
export function historyOf(store: Store, typed: string): FindingHistory {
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

export function showCommand(id: string, { db }: { readonly db: string }): void {
  const [history, report] = withStore(db, (store) => {
    const found = historyOf(store, id);
    return [found, store.readRun(found.last.run)] as const;
  });
  const judged = report?.judged.find(({ finding }) => finding.id === history.id);
  if (!report || !judged) throw new UserError(`run ${history.last.run} has just been deleted`);
  const footer = [
    `In run ${report.number}: ${standingText(judged.standing)}.`,
    `To repeat: ${repeatCommand(report, judged.finding)}`,
  ];
  const inFull = renderFindingInFull(judged.finding, styleFor(STDOUT));
  writeStdout(`${inFull}\n${renderSightings(history)}${footer.map(printable).join('\n')}\n`);
}

export function pruneCommand({ db, keep, olderThan }: PruneOptions): void {
  if (keep === undefined && olderThan === undefined) {
    throw new UserError('say which runs to delete: --keep N, --older-than DAYS, or both');
  }
  const keepSince = new Date(Math.max(0, Date.now() - (olderThan ?? 0) * DAY_MS));
  const count = withStore(db, (store) => store.prune({ keepLatest: keep ?? 0, keepSince }));
  printNote(`deleted ${counted(count, 'run')} from ${db}`);
}
