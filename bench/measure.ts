/** Times one workload under `java` and under racecheck, and checks that both did the same. */
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { jdkTool } from '../cli/jdk.js';
import type { Finding } from '../detectors/findings.js';
import { faultOf, median, type Measurement } from './results.js';

export interface Bench {
  readonly jdkHome: string;
  /** Holds the compiled workloads, and receives the store and the reports. */
  readonly folder: string;
  readonly scale: number | undefined;
  readonly repeats: number;
  readonly racecheckOptions: readonly string[];
}

type TimedRun = SpawnSyncReturns<string> & { readonly seconds: number };

function timed(command: string, args: readonly string[]): TimedRun {
  const start = performance.now();
  const run = spawnSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
  if (run.error) throw run.error;
  return { ...run, seconds: (performance.now() - start) / 1000 };
}

function measureOnce(bench: Bench, workload: string): Measurement {
  const report = path.join(bench.folder, 'report.json');
  const target = ['-cp', bench.folder, workload, ...(bench.scale ? [String(bench.scale)] : [])];
  const options = ['--jdk', bench.jdkHome, '--db', path.join(bench.folder, 'races.db')];
  options.push(...bench.racecheckOptions, '--json', report);
  fs.rmSync(report, { force: true });

  const java = timed(jdkTool(bench.jdkHome, 'java'), target);
  const racecheck = timed(process.execPath, ['bin/racecheck.js', 'run', ...options, ...target]);
  const findings: Finding[] = fs.existsSync(report)
    ? JSON.parse(fs.readFileSync(report, 'utf8')).findings
    : [];
  return {
    workload,
    javaSeconds: java.seconds,
    racecheckSeconds: racecheck.seconds,
    fault: faultOf(java, racecheck, findings),
  };
}

export function measure(bench: Bench, workload: string): Measurement {
  const runs = Array.from({ length: bench.repeats }, () => measureOnce(bench, workload));
  return {
    workload,
    javaSeconds: median(runs.map((run) => run.javaSeconds)),
    racecheckSeconds: median(runs.map((run) => run.racecheckSeconds)),
    fault: runs.find((run) => run.fault !== undefined)?.fault,
  };
}
