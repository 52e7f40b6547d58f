/** The store's history, as tables for the terminal. */
import { printable } from '../printable.js';
import type { FindingHistory, RunOverview, Sighting } from '../store/history.js';
import { counted } from '../wording/findings.js';

function table(rows: readonly (readonly (string | number)[])[]): string {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell))));
  const widths = cells[0].map((_, at) =>
    cells.reduce((most, row) => Math.max(most, row[at].length), 0),
  );
  const line = (row: string[]): string => row.map((cell, at) => cell.padEnd(widths[at])).join('  ');
  return cells.map((row) => `${line(row).trimEnd()}\n`).join('');
}

function minuteOf(time: string): string {
  return time.replace(/^(.{10})T(.{5}).*/, '$1 $2');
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
