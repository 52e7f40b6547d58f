/** Which sightings of a finding, over many schedules, are news to the user. */
import { type Finding, isProven, replacedIds } from '../detectors/findings.js';
import { entryOf } from '../instrumentation/entry-of.js';

interface Sighting {
  readonly kind: Finding['kind'];
  readonly isNew: boolean;
}

/** A suppression may match the lines of one sighting and not those of the next. */
function covers(earlier: Sighting, later: Sighting): boolean {
  return (earlier.kind === later.kind || isProven(earlier)) && (earlier.isNew || !later.isNew);
}

export class ReportedFindings {
  private readonly byId = new Map<string, Sighting[]>();

  /** `isNew` tells whether a finding is neither suppressed nor in the baseline. */
  constructor(private readonly isNew: (finding: Finding) => boolean) {}

  isNews(finding: Finding): boolean {
    const sighting = this.sightingOf(finding);
    return !this.byId.get(finding.id)?.some((earlier) => covers(earlier, sighting));
  }

  /** Whether no later sighting of this id can be news. */
  isSettled(id: string): boolean {
    return this.byId.get(id)?.some((each) => each.isNew && isProven(each)) === true;
  }

  add(finding: Finding): void {
    for (const id of [finding.id, ...replacedIds(finding)])
      entryOf(this.byId, id, () => []).push(this.sightingOf(finding));
  }

  private sightingOf(finding: Finding): Sighting {
    return { kind: finding.kind, isNew: this.isNew(finding) };
  }
}
