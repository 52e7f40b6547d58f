/** The store's history, as tables for the terminal. */
import { printable } from '../printable.js';
import type { FindingHistory, RunOverview, Sighting } from '../store/history.js';
import { counted } from '../wording/findings.js';
import { minuteOf } from '../wording/runs.js';
import { inColumns } from './columns.js';

function table(rows: readonly (readonly (string | number)[])[]): string {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell))));
  return `${inColumns(cells).join('\n')}\n`;
}

function sightingText({ run, at }: Sighting): string {
  return `${minuteOf(at)} (run ${run})`;
}

export function renderRuns(runs: readonly RunOverview[]): string {
  return table([
    ['RUN', 'STARTED (UTC)', 'OUTCOME', 'NEW', 'KNOWN', 'SEED', 'TARGET'],
    ...runs.map(({ run, at, outcome, fresh, known, seed, target }) => {
      return [run, minuteOf(at), outcome ?? 'unfinished', fresh, known, seed, target];
    }),
  ]);
}

export function renderFindingHistories(histories: readonly FindingHistory[]): string {
  return table([
    ['ID', 'KIND', 'FIRST SEEN (UTC)', 'LAST SEEN (UTC)', 'RUNS', 'VARIABLE'],
    ...histories.map(({ id, kind, first, last, runCount, variable }) => {
      return [id, kind, sightingText(first), sightingText(last), runCount, variable ?? ''];
    }),
  ]);
}

export function renderSightings({ first, last, runCount }: FindingHistory): string {
  const span = `First seen ${sightingText(first)}, last seen ${sightingText(last)}`;
  return `${span}, in ${counted(runCount, 'run')}. Times are UTC.\n`;
}
