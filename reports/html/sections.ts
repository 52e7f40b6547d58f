/** The parts of the page on prediction and lock usage. */
import type { LockUsage } from '../../detectors/findings.js';
import { type Content, type Markup, markup } from '../markup.js';
import type { RunReport } from '../run-report.js';
import { capitalized } from '../wording/findings.js';
import {
  LOCK_COLUMNS,
  lockAdvice,
  lockRow,
  NO_LOCKS,
  predictionText,
} from '../wording/sections.js';

function lockTable({ locks }: LockUsage): Markup {
  if (locks.length === 0) return markup`<p>${NO_LOCKS}</p>`;
  const headings = LOCK_COLUMNS.map((name) => markup`<th scope="col">${capitalized(name)}</th>`);
  const rows = locks.map(
    (each) => markup`<tr>${lockRow(each).map((cell) => markup`<td>${cell}</td>`)}</tr>`,
  );
  return markup`<div class="table" tabindex="0"><table><thead><tr>${headings}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

function lockSection(usage: LockUsage): Markup {
  const advice = lockAdvice(usage).map(
    ({ heading, items }) =>
      markup`<h3>${heading}</h3><ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`,
  );
  return markup`<section class="leftovers" id="lock-usage"><h2>Lock usage</h2>${lockTable(usage)}${advice}</section>`;
}

export function sections({ course }: RunReport): Content {
  const { prediction, lockUsage } = course?.sections ?? {};
  return [
    prediction && markup`<p class="note">${predictionText(prediction)}</p>`,
    lockUsage && lockSection(lockUsage),
  ];
}
