/** The findings of all the tests of a suite. Each keeps its first schedule, and names every test that shows it. */
import type { Finding } from '../../detectors/findings.js';
import { ReportedFindings } from '../reported-findings.js';
import type { SearchObserver } from '../search.js';

export class SuiteFindings {
  readonly reported: ReportedFindings;
  private readonly published = new Map<string, Finding>();

  constructor(private readonly observer: SearchObserver) {
    this.reported = new ReportedFindings((finding) => observer.isNew(finding));
  }

  add(finding: Finding): void {
    if (!this.reported.isNews(finding)) return this.addTestsOf(finding);
    this.reported.add(finding);
    this.publish(finding);
  }

  /** For one that is in `reported` already. */
  publish(finding: Finding): void {
    this.published.set(finding.id, finding);
    this.observer.found(finding);
  }

  addTestsOf({ id, tests = [] }: Finding): void {
    const known = this.published.get(id);
    const added = tests.filter((test) => !known?.tests?.includes(test));
    if (known && added.length > 0)
      this.publish({ ...known, tests: [...(known.tests ?? []), ...added] });
  }
}
