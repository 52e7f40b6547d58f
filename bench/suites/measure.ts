/** Measures a suite on `java` and under `racecheck test`, and checks that each did its work. */
import fs from 'node:fs';
import path from 'node:path';
import { jdkTool } from '../../cli/launch/jdk.js';
import type { Finding } from '../../detectors/findings.js';
import type { Bench } from '../measure.js';
import { median } from '../results.js';
import { runOffline, type Usage } from './offline-run.js';
import type { BuiltSuite, Suite } from './suite.js';

/** Why the time of a run under racecheck means nothing, if it does not. */
export function faultOf(
  suite: Suite,
  output: string,
  findings: readonly Finding[],
): string | undefined {
  const passed = passedIn(output);
  if (passed < suite.passed) return `${passed} of ${suite.passed} tests passed under racecheck`;
  const racy = findings.flatMap((each) => (each.kind === 'data-race' ? each.variable : []));
  const missed = suite.mustFind.find((variable) => !racy.includes(variable));
  return missed === undefined ? undefined : `racecheck missed the race on ${missed}`;
}

function passedIn(output: string): number {
  return Number([...output.matchAll(/Tests: (\d+) passed/g)].at(-1)?.[1] ?? 0);
}

/** Some tests write to `target/`, as they may under Maven. */
function workingFolder({ folder }: Bench): string {
  const working = fs.mkdtempSync(path.join(folder, 'run-'));
  fs.mkdirSync(path.join(working, 'target'));
  return working;
}

export function medianUsage(repeats: number, run: () => Usage): Usage {
  const runs = Array.from({ length: repeats }, run);
  return {
    cpuSeconds: median(runs.map(({ cpuSeconds }) => cpuSeconds)),
    wallSeconds: median(runs.map(({ wallSeconds }) => wallSeconds)),
    megabytes: median(runs.map(({ megabytes }) => megabytes)),
  };
}

export function runOnJava(bench: Bench, suite: BuiltSuite): Usage {
  const command = [jdkTool(bench.jdkHome, 'java'), ...suite.referenceArguments];
  const run = runOffline(command, workingFolder(bench));
  // A few of these tests depend on real time, and fail now and then on `java`.
  if (passedIn(run.output) === 0) throw new Error(`no test passed on java: ${run.output}`);
  return run;
}

/** The run keeps its cache in `cacheFolder`, so the user's own has no part in the figures. */
export function runChecked(bench: Bench, suite: BuiltSuite, cacheFolder: string): Usage {
  const folder = workingFolder(bench);
  const report = path.join(folder, 'report.json');
  const options = ['--jdk', bench.jdkHome, '--json', report, ...bench.racecheckOptions];
  const racecheck = [process.execPath, path.resolve('bin/racecheck.js'), 'test', ...options];
  const command = [...racecheck, '-cp', suite.classPath, ...suite.classes];
  const run = runOffline(command, folder, { XDG_CACHE_HOME: cacheFolder });
  if (!fs.existsSync(report)) throw new Error(`racecheck wrote no report: ${run.output}`);
  const fault = faultOf(suite, run.output, JSON.parse(fs.readFileSync(report, 'utf8')).findings);
  if (fault !== undefined) throw new Error(fault);
  return run;
}
