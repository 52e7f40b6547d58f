/** A suite's own run, with the detectors on. A search or a replay steps into it at concurrent tests. */
import { deadlockFinding } from '../../detectors/deadlock-finding.js';
import type { Finding, Schedule } from '../../detectors/findings.js';
import type { ProgramEnd } from '../../vm/run-program.js';
import type { RepeatableTest } from '../../vm/search/tests/repeatable-test.js';
import { SuiteRun } from '../../vm/search/tests/suite-run.js';
import { Observation } from '../execution.js';
import type { Runner } from '../runner.js';

/** What the suite's own run shows has no steps. The seed alone repeats it. */
const OWN_SCHEDULE: Schedule = {
  number: 1,
  strategy: 'suite',
  preemptions: 0,
  steps: [],
  earlierSteps: 0,
  script: {
    entries: [],
    chores: [],
    racyAccesses: [],
    maxDelayMillis: 0,
    tailSeed: 0,
    watchesLastThread: false,
    within: 'suite',
  },
};

export interface SuiteTerms {
  /** Whether its output and the news of its tests go to the host. */
  readonly isHeard: boolean;
  found?(finding: Finding): void;
  reached?(test: RepeatableTest): void;
  missed?(name: string, reason: string): void;
}

export class Suite extends Observation {
  readonly progress: SuiteRun;

  constructor(
    private readonly runner: Runner,
    private readonly terms: SuiteTerms,
  ) {
    super(runner.vm.edition);
    this.progress = new SuiteRun(runner.vm, {
      reached: (test) => terms.reached?.(test),
      missed: (name, reason) => terms.missed?.(name, reason),
      stuck: (threads) => this.add(deadlockFinding(threads, this.describer)),
    });
  }

  add(finding: Finding): void {
    this.terms.found?.({ ...finding, schedule: OWN_SCHEDULE });
  }

  run(): ProgramEnd {
    this.takeRunner();
    const end = this.progress.run();
    this.runner.conclude(this, end.outcome === 'deadlock' ? end.threads : undefined);
    return end;
  }

  /** Takes the test's checkpoint, and lends the runner to `work`. */
  within(test: RepeatableTest, work: () => void): void {
    const { host } = this.runner;
    host.markInput();
    host.showOutput(false);
    host.tellsOfTests = false;
    test.prepare();
    work();
    host.rewind();
    this.takeRunner();
  }

  private takeRunner(): void {
    const { runner, terms } = this;
    runner.observation = this;
    runner.onRace = undefined;
    runner.areScoutsOn = false;
    runner.host.showOutput(terms.isHeard);
    runner.host.isSuite = true;
    runner.host.tellsOfTests = terms.isHeard;
  }
}
