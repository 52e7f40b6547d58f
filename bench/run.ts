/** `npm run bench`: runs the workloads one at a time, beside `java`, and prints wall-time ratios. */
import { Command } from 'commander';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findJdk, jdkTool } from '../cli/jdk.js';
import { parseCount } from '../cli/options.js';
import { type Bench, measure } from './measure.js';
import { HEADING, meanLine, measurementLine } from './results.js';

const SOURCES = 'bench/workloads';

interface BenchOptions {
  readonly only?: string;
  readonly scale?: number;
  readonly repeats: number;
  readonly jdk?: string;
}

function chooseWorkloads(only: string | undefined): string[] {
  const files = fs.readdirSync(SOURCES).filter((file) => file.endsWith('.java'));
  const known = files.map((file) => path.basename(file, '.java')).sort();
  const chosen = only?.split(',') ?? known;
  const unknown = chosen.find((name) => !known.includes(name));
  if (unknown === undefined) return chosen;
  throw new Error(`there is no workload ${unknown}; choose from ${known.join(', ')}`);
}

function runWorkloads(bench: Bench, workloads: readonly string[]): void {
  const sources = workloads.map((name) => path.join(SOURCES, `${name}.java`));
  execFileSync(jdkTool(bench.jdkHome, 'javac'), ['-g', '-d', bench.folder, ...sources]);
  console.log(`Node ${process.version}, ${os.availableParallelism()} cores, ${bench.jdkHome}`);
  console.log(HEADING);
  const measurements = workloads.map((workload) => {
    const measurement = measure(bench, workload);
    console.log(measurementLine(measurement));
    return measurement;
  });
  const mean = meanLine(measurements);
  if (mean !== undefined) console.log(mean);
  if (measurements.some(({ fault }) => fault !== undefined)) process.exitCode = 1;
}

function runBench(racecheckOptions: string[], { only, scale, repeats, jdk }: BenchOptions): void {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'racecheck-bench-'));
  try {
    const bench = { jdkHome: findJdk(jdk), folder, scale, repeats, racecheckOptions };
    runWorkloads(bench, chooseWorkloads(only));
  } catch (error) {
    console.error(`bench: ${(error as Error).message}`);
    process.exitCode = 1;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

new Command('npm run bench --')
  .argument('[racecheck options...]', 'passed on to racecheck run, such as --detector none')
  .option('--only <list>', 'the workloads to run, such as Sor,Bank')
  .option('--scale <n>', 'the amount of work (default: 10)', parseCount)
  .option('--repeats <n>', 'take the median of this many runs', parseCount, 1)
  .option('--jdk <dir>', 'the JDK for both java and racecheck')
  .allowUnknownOption()
  .action(runBench)
  .parse();
