/** `racecheck runs`, `show` and `prune`. */
import { printable } from '../../reports/printable.js';
import { repeatCommand } from '../../reports/repeat-command.js';
import { renderFindingHistories, renderRuns, renderSightings } from '../../reports/text/history.js';
import { renderFindingInFull } from '../../reports/text/report.js';
import { counted, standingText } from '../../reports/wording/findings.js';
import { printNote, STDOUT, styleFor, writeStdout } from '../terminal.js';
import { UserError } from '../user-error.js';
import { readStoredFinding, withStore } from './stored-runs.js';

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

export function showCommand(id: string, { db }: { readonly db: string }): void {
  const { history, report, judged } = readStoredFinding(db, id);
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
