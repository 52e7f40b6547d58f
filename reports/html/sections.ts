/** The parts of the page on searched tests, prediction and lock usage. */
import type { LockUsage } from '../../detectors/findings.js';
import { type Content, type Markup, markup } from '../markup.js';
import type { Course, RunReport } from '../run-report.js';
import { capitalized } from '../wording/findings.js';
import { runOnceLines, SEARCHED_HEADING, unsearchedTests } from '../wording/searched-tests.js';
import {
  LOCK_COLUMNS,
  lockAdvice,
  lockRow,
  NO_LOCKS,
  predictionText,
} from '../wording/sections.js';

function table(columns: readonly string[], cells: readonly (readonly Content[])[]): Markup {
  const headings = columns.map((name) => markup`<th scope="col">${capitalized(name)}</th>`);
  const rows = cells.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`);
  return markup`<div class="table" tabindex="0"><table><thead><tr>${headings}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

function lockTable({ locks }: LockUsage): Markup {
  return locks.length === 0 ? markup`<p>${NO_LOCKS}</p>` : table(LOCK_COLUMNS, locks.map(lockRow));
}

function lockSection(usage: LockUsage): Markup {
  const advice = lockAdvice(usage).map(
    ({ heading, items }) =>
      markup`<h3>${heading}</h3><ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`,
  );
  return markup`<section class="leftovers" id="lock-usage"><h2>Lock usage</h2>${lockTable(usage)}${advice}</section>`;
}

function searchedSection(course: Course | undefined): Content {
  const tests = course?.search?.tests;
  if (tests === undefined) return false;
  const short = unsearchedTests(course);
  const columns = ['Test', 'Schedules', ...(short.length > 0 ? ['Not searched in full'] : [])];
  const rows = [...new Set([...short, ...tests])].map(({ test, schedules, obstacle = '' }) =>
    [test, String(schedules), obstacle].slice(0, columns.length),
  );
  const notes = runOnceLines(course).map((line) => markup`<p>${line}</p>`);
  return markup`<section class="leftovers" id="searched-tests"><h2>${SEARCHED_HEADING}</h2>${rows.length > 0 && table(columns, rows)}${notes}</section>`;
}

export function sections({ course }: RunReport): Content {
  const { prediction, lockUsage } = course?.sections ?? {};
  return [
    searchedSection(course),
    prediction && markup`<p class="note">${predictionText(prediction)}</p>`,
    lockUsage && lockSection(lockUsage),
  ];
}
