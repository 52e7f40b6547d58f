/** `npm run bench:traces`: records a program, and times FastTrack on its trace in both formats. */
import { Command } from 'commander';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findJdk, jdkTool } from '../cli/launch/jdk.js';
import { parseCount } from '../cli/options/parsers.js';
import { Pipeline } from '../instrumentation/pipeline.js';
import { playTrace } from '../instrumentation/trace/read/play-trace.js';
import { RecordedInspector } from '../instrumentation/trace/read/recorded-inspector.js';
import {
  compile,
  inBenchFolder,
  type MeasuredRun,
  racecheck,
  succeeded,
  timed,
} from './harness.js';

const SOURCE = 'bench/traces/Orders.java';
/** Rounded down, so that a trace has at least the events asked for. */
const EVENTS_PER_ORDER = 60;
const MILLION = 1e6;
const COLUMN_WIDTH = 12;
const COLUMNS = [
  'step',
  'events',
  'file MB',
  'seconds',
  'CPU seconds',
  'M/s',
  'M/CPU s',
  'peak MB',
];

function countEvents(trace: string): number {
  const pipeline = new Pipeline({ detectors: [], onRace: () => {} });
  const inspector = new RecordedInspector();
  return playTrace(trace, { pipeline, inspector, stopRequested: () => false }).events;
}

function printRow(cells: readonly (string | number)[]): void {
  console.log(cells.map((cell) => String(cell).padStart(COLUMN_WIDTH)).join(''));
}

function printStep(step: string, trace: string, events: number, run: MeasuredRun): void {
  const { seconds, cpuSeconds, megabytes } = succeeded(run);
  const figures = [
    fs.statSync(trace).size / MILLION,
    seconds,
    cpuSeconds,
    events / MILLION / seconds,
    events / MILLION / cpuSeconds,
  ];
  printRow([step, events, ...figures.map((each) => each.toFixed(1)), Math.round(megabytes)]);
}

function measure(folder: string, jdkHome: string, millions: number): void {
  const orders = Math.ceil((millions * MILLION) / EVENTS_PER_ORDER);
  const target = ['-cp', folder, 'Orders', String(orders)];
  const [trace, std] = ['run.trace', 'run.std'].map((name) => path.join(folder, name));
  const recording = racecheck(folder, 'run', '--jdk', jdkHome, '--trace', trace, ...target);
  const events = countEvents(trace);
  printStep('record', trace, events, recording);
  printStep('analyze', trace, events, racecheck(folder, 'analyze', trace));
  succeeded(racecheck(folder, 'analyze', '--detector', 'none', '--trace', std, trace));
  const analysis = racecheck(folder, 'analyze', std);
  printStep('analyze STD', std, countEvents(std), analysis);
  const ratio = recording.seconds / succeeded(timed(jdkTool(jdkHome, 'java'), target)).seconds;
  console.log(`Recording took ${ratio.toFixed(0)} times as long as java.`);
}

function runBench({ millions, jdk }: { millions: number; jdk?: string }): Promise<void> {
  return inBenchFolder((folder) => {
    const jdkHome = findJdk(jdk);
    compile([SOURCE], jdkHome, folder);
    console.log(`Node ${process.version}, ${os.availableParallelism()} cores, ${jdkHome}`);
    printRow(COLUMNS);
    measure(folder, jdkHome, millions);
  });
}

await new Command('npm run bench:traces --')
  .option('--millions <n>', 'the least number of events, in millions', parseCount, 10)
  .option('--jdk <dir>', 'the JDK for both java and racecheck')
  .action(runBench)
  .parseAsync();
