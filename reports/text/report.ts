import type { ChalkInstance } from 'chalk';
import type { RunReport } from '../run-report.js';
import { renderFinding } from './finding.js';
import { renderSummary } from './summary.js';

/** A whole run at once, as the terminal showed it piece by piece. */
export function renderText(report: RunReport, style: ChalkInstance): string {
  const findings = report.findings.map((finding) => renderFinding(finding, style));
  return findings.join('') + renderSummary(report, style);
}
