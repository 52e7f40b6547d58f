/** Tells new findings from those that a team already knows. */
import { type Finding, formerIdOf, isProven, replacedIds } from '../../detectors/findings.js';
import type { BaselineEntry, Leftovers, Standing } from '../run-report.js';
import { attributed } from '../whose/attribution.js';
import { isOwn, type OwnCode } from '../whose/own-code.js';
import { rulesMatching, type Suppression } from './suppressions.js';

/** Plain data, so that it can be sent to another thread. */
export interface KnownFindings {
  readonly baseline: readonly BaselineEntry[];
  readonly suppressions: readonly Suppression[];
}

function isAbout({ id, isExact }: BaselineEntry, finding: Finding): boolean {
  return id === finding.id || (!isExact && id === formerIdOf(finding));
}

/** A potential race or a lock cycle that has since been proven is new. The reverse is not. */
function covers(entry: BaselineEntry, finding: Finding): boolean {
  return isAbout(entry, finding) && (entry.kind === finding.kind || isProven(entry));
}

/** A race is suppressed only if every pair of its lines is, as each would be a report of its own. */
export function standingOf(finding: Finding, { baseline, suppressions }: KnownFindings): Standing {
  if ('lazyInit' in finding) return { status: 'suppressed', suppressedBy: '@LazyInit' };
  const matching = rulesMatching(finding, suppressions);
  if (matching.every((rules) => rules.length > 0)) {
    const rules = new Set(matching.map(([{ rule }]) => rule));
    return { status: 'suppressed', suppressedBy: [...rules].join(', ') };
  }
  return { status: baseline.some((entry) => covers(entry, finding)) ? 'baselined' : 'new' };
}

/** Whether a run may stop at the finding: it is new, and with `gatedCode` it is also that code's. */
export function isNew(
  finding: Finding,
  { known, gatedCode }: { readonly known: KnownFindings; readonly gatedCode?: OwnCode },
): boolean {
  if (standingOf(finding, known).status !== 'new') return false;
  return gatedCode === undefined || isOwn(attributed(finding, gatedCode));
}

export function leftoversOf(findings: readonly Finding[], known: KnownFindings): Leftovers {
  const isSeen = (entry: BaselineEntry): boolean =>
    findings.some((each) => isAbout(entry, each) || replacedIds(each).includes(entry.id));
  const used = new Set(findings.flatMap((each) => rulesMatching(each, known.suppressions).flat()));
  return {
    fixed: known.baseline
      .filter((entry) => !isSeen(entry))
      .map(({ id, kind, subject }) => ({ id, kind, subject })),
    unusedSuppressions: known.suppressions
      .filter((suppression) => !used.has(suppression))
      .map(({ rule, file, line }) => ({ rule, file, line })),
  };
}
