/** Puts predicted races to the test: runs the program again, in the schedule of each one's witness. */
import { fastTrack } from '../detectors/fasttrack.js';
import type { DataRace } from '../detectors/findings.js';
import { Progress } from '../detectors/predict/progress.js';
import { type Leg, PREDICT } from '../detectors/predict/witness.js';
import { RepeatableProgram } from '../vm/search/repeatable-program.js';
import { Runner, type RunnerSettings } from './runner.js';
import { WitnessFollower } from './witness-follower.js';

/** A witness may hold a thread up while another sleeps, for however long. */
const SETTINGS = { maxDelayMillis: 24 * 3600 * 1000, tailSeed: 0, watchesLastThread: false };

class ProgressDetector extends Progress {
  read(): void {}

  write(): void {}
}

export class Confirmer {
  private readonly progress = new ProgressDetector();
  private readonly runner: Runner;
  private readonly program: RepeatableProgram;
  private readonly canRun: boolean;

  /** Starts a second VM. `recorded` counted the run that the witnesses come from. */
  constructor(
    settings: Pick<RunnerSettings, 'launch' | 'host' | 'include' | 'exclude' | 'isSuppressed'>,
    private readonly recorded: Progress,
  ) {
    const { progress } = this;
    this.runner = new Runner({
      ...settings,
      launch: { ...settings.launch, clock: 'virtual', dumpCompiledTo: undefined },
      detectors: [fastTrack],
      scouts: [{ name: PREDICT, wordsPerVariable: 0, create: () => progress }],
      listener: progress,
    });
    this.program = new RepeatableProgram(this.runner.vm);
    this.canRun = this.program.start() === undefined;
  }

  /** The data races that the schedule shows, each with what a replay needs. */
  racesIn(legs: readonly Leg[]): DataRace[] {
    if (!this.canRun) return [];
    const follower = new WitnessFollower(legs, this.recorded, this.progress);
    const execution = this.runner.run(this.program, follower, SETTINGS);
    return execution.findings.flatMap((finding) => {
      if (finding.kind !== 'data-race') return [];
      const schedule = execution.scheduleOf(finding, { number: 1, strategy: PREDICT });
      return { ...finding, detectors: [PREDICT], schedule };
    });
  }
}
