/**
 * A test may well have a thread die of an exception, to see what the others do. A death is taken as
 * intended for as long as every schedule has it, and the test passes all the same.
 */
import type { Finding } from '../../detectors/findings.js';
import type { Execution } from '../execution.js';

const FIRST = { number: 1, strategy: 'first' };

export class IntendedDeaths {
  /** By id, as the first schedule showed them. */
  readonly held = new Map<string, Finding>();
  private isFirst = true;

  /** `report` gets a death once a schedule has done without it. */
  constructor(private readonly report: (death: Finding) => void) {}

  /** Takes the intended deaths out of a schedule's findings. */
  review(execution: Execution): void {
    const { end, findings, deaths } = execution;
    const failures = findings.filter(({ kind }) => kind === 'failure');
    const hasPassed = end.outcome === 'exited' && failures.every(({ id }) => deaths.has(id));
    if (hasPassed && this.isFirst) {
      for (const death of failures)
        this.held.set(death.id, { ...death, schedule: execution.scheduleOf(death, FIRST) });
    }
    this.isFirst = false;
    for (const [id, death] of hasPassed ? this.held : []) {
      if (execution.drop(id)) continue;
      this.held.delete(id);
      this.report(death);
    }
  }
}
