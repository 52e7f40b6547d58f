import type { ChalkInstance } from 'chalk';
import type { Finding } from '../../detectors/findings.js';
import { inOrderOfHarm } from '../ranking.js';
import { findingsWith, type RunReport } from '../run-report.js';
import { isOwn } from '../whose/own-code.js';
import { ObjectGrouping } from '../whose/shared-object.js';
import { briefLines } from './brief.js';
import { renderFinding } from './finding.js';
import { renderSummary } from './summary.js';

/** Chooses the findings to print as they come: the user's, and of a library's object only the first. */
export class LiveFindings {
  private readonly grouping = new ObjectGrouping();
  private readonly firstOnObject = new Map<string, string>();

  admits(finding: Finding): boolean {
    const object = this.grouping.objectOf(finding);
    if (!object?.isLibrarys) return isOwn(finding);
    if (!this.firstOnObject.has(object.key)) this.firstOnObject.set(object.key, finding.id);
    return this.firstOnObject.get(object.key) === finding.id;
  }
}

/** A whole run at once, as the terminal showed it piece by piece. */
export function renderText(report: RunReport, style: ChalkInstance): string {
  const live = new LiveFindings();
  const shown = findingsWith('new', report).filter((finding) => live.admits(finding));
  const findings = shown.map((finding) => renderFinding(finding, style));
  return findings.join('') + renderSummary(report, style);
}

/** All that the text report can say of one finding, with no frame folded. */
export function renderFindingInFull(finding: Finding, style: ChalkInstance): string {
  const unfolded = renderFinding(finding, style, 'unfolded');
  return `${unfolded}${briefLines(finding, [], style).join('\n')}\n`;
}

export function renderFullText(report: RunReport, style: ChalkInstance): string {
  const fresh = inOrderOfHarm(report.judged).filter(({ standing }) => standing.status === 'new');
  const findings = fresh.map(({ finding }) => `${renderFindingInFull(finding, style)}\n`);
  return findings.join('') + renderSummary(report, style);
}
