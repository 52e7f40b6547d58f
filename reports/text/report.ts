import type { ChalkInstance } from 'chalk';
import type { Finding } from '../../detectors/findings.js';
import { findingsWith, type RunReport } from '../run-report.js';
import { briefLines } from './brief.js';
import { renderFinding } from './finding.js';
import { renderSummary } from './summary.js';

/** A whole run at once, as the terminal showed it piece by piece. */
export function renderText(report: RunReport, style: ChalkInstance): string {
  const findings = findingsWith('new', report).map((finding) => renderFinding(finding, style));
  return findings.join('') + renderSummary(report, style);
}

/** All that the text report says of one finding. */
export function renderFindingInFull(finding: Finding, style: ChalkInstance): string {
  return `${renderFinding(finding, style)}${briefLines(finding, [], style).join('\n')}\n`;
}
