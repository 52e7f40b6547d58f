import type { ChalkInstance } from 'chalk';
import type { LockUsage } from '../../detectors/findings.js';
import { printable } from '../printable.js';
import { LOCK_COLUMNS, lockAdvice, lockRow, NO_LOCKS } from '../wording/sections.js';
import { inColumns } from './columns.js';

/** In each list. The HTML and JSON reports have them all. */
const MAX_SHOWN = 20;
const NUMBER_COLUMNS = 4;

function shortened(lines: readonly string[], total: number): string[] {
  const rest = total > MAX_SHOWN ? [`and ${total - MAX_SHOWN} more, in --html and --json`] : [];
  return [...lines, ...rest].map((line) => printable(`  ${line}`));
}

export function renderLockUsage(usage: LockUsage, style: ChalkInstance): string {
  const rows = usage.locks.slice(0, MAX_SHOWN).map(lockRow);
  const table = rows.length === 0 ? [NO_LOCKS] : inColumns([LOCK_COLUMNS, ...rows], NUMBER_COLUMNS);
  const advice = lockAdvice(usage).flatMap(({ heading, items }) => [
    style.bold(`${heading}:`),
    ...shortened(items.slice(0, MAX_SHOWN), items.length),
  ]);
  const lines = [style.bold('Lock usage:'), ...shortened(table, usage.locks.length), ...advice];
  return `${lines.join('\n')}\n\n`;
}
