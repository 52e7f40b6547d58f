/** Times a workload under `java` and under racecheck, and checks that both did the same. */
import fs from 'node:fs';
import path from 'node:path';
import { jdkTool } from '../cli/launch/jdk.js';
import type { Finding } from '../detectors/findings.js';
import type { Counts } from '../reports/run-report.js';
import { racecheck, timed, type TimedRun } from './harness.js';
import { faultOf, median } from './results.js';

export interface Bench {
  readonly jdkHome: string;
  /** Holds the compiled workloads, and receives the store and the reports. */
  readonly folder: string;
  readonly repeats: number;
  readonly racecheckOptions: readonly string[];
}

export interface Measurement {
  readonly seconds: number;
  readonly megabytes: number;
  /** The share of the accesses that were checked. It needs `--stats`. */
  readonly checkedShare: number;
}

/** A short time is noisy, so short runs are repeated until they add up to this, or are this many. */
const ENOUGH = { seconds: 2, runs: 15 };

function repeated<Run extends { seconds: number }>(repeats: number, run: () => Run): Run[] {
  const runs: Run[] = [];
  let total = 0;
  while (runs.length < repeats || (total < ENOUGH.seconds && runs.length < ENOUGH.runs)) {
    runs.push(run());
    total += runs[runs.length - 1].seconds;
  }
  return runs;
}

/** One workload at one scale. Making it runs `java`. */
export class Trial {
  readonly javaSeconds: number;
  private readonly target: readonly string[];
  private readonly java: TimedRun;

  constructor(
    private readonly bench: Bench,
    readonly classPath: string,
    readonly mainClass: string,
    readonly scale: number,
  ) {
    this.target = ['-cp', classPath, mainClass, String(scale)];
    const runs = repeated(bench.repeats, () => timed(jdkTool(bench.jdkHome, 'java'), this.target));
    this.java = runs[0];
    this.javaSeconds = median(runs.map(({ seconds }) => seconds));
  }

  scaledBy(factor: number): Trial {
    return new Trial(this.bench, this.classPath, this.mainClass, this.scale * factor);
  }

  /** Throws if racecheck does anything but what `java` did, since its time then means nothing. */
  measure(...options: string[]): Measurement {
    const runs = repeated(this.bench.repeats, () => this.measureOnce(options));
    return {
      seconds: median(runs.map(({ seconds }) => seconds)),
      megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
      checkedShare: runs[0].checkedShare,
    };
  }

  private measureOnce(ownOptions: readonly string[]): Measurement {
    const { folder, jdkHome, racecheckOptions } = this.bench;
    const report = path.join(folder, 'report.json');
    const options = ['--jdk', jdkHome, '--json', report, ...racecheckOptions, ...ownOptions];
    fs.rmSync(report, { force: true });
    const run = racecheck(folder, 'run', ...options, ...this.target);
    const { findings = [], stats }: { findings?: Finding[]; stats?: Counts } = fs.existsSync(report)
      ? JSON.parse(fs.readFileSync(report, 'utf8'))
      : {};
    const fault = faultOf(this.java, run, findings);
    if (fault !== undefined) throw new Error(fault);
    return {
      seconds: run.seconds,
      megabytes: run.megabytes,
      checkedShare: stats === undefined ? NaN : stats.checks / stats.accesses,
    };
  }
}
