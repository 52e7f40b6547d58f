/**
 * The JSON report. Scripts rely on it: keys may be added, and none is removed or changed in meaning.
 * It holds no time or run number, so the same seed gives the same file.
 */
import { printable } from './printable.js';
import type { RunReport } from './run-report.js';

const JSON_SCHEMA = 1;

export function renderJson({ settings, findings, ending, counts }: RunReport): string {
  const report = {
    schema: JSON_SCHEMA,
    outcome: ending?.outcome ?? 'interrupted',
    finished: ending !== undefined,
    exitCode: ending?.outcome === 'exited' ? ending.exitCode : null,
    ...(ending?.outcome === 'error' && {
      error: { message: ending.message, details: ending.details },
    }),
    seed: settings.seed,
    detectors: settings.detectors,
    findings,
    stats: { ...counts, schedules: 1 },
  };
  // `JSON.stringify` leaves some control characters as they are, and our escapes are valid JSON.
  const lines = JSON.stringify(report, null, 2).split('\n');
  return `${lines.map(printable).join('\n')}\n`;
}
