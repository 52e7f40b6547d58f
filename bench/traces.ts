/** `npm run bench:traces`: records a program, and times FastTrack on its trace in both formats. */
import { Command } from 'commander';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findJdk, jdkTool } from '../cli/launch/jdk.js';
import { parseCount } from '../cli/options/run-options.js';
import { Pipeline } from '../instrumentation/pipeline.js';
import { playTrace } from '../instrumentation/trace/play-trace.js';
import { RecordedInspector } from '../instrumentation/trace/recorded-inspector.js';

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

/** Makes the measured process write what it used, which Node does not tell its parent. */
const USAGE_HOOK = `if (require('node:worker_threads').isMainThread) process.on('exit', () =>
  require('node:fs').writeFileSync(__filename + '.json', JSON.stringify(process.resourceUsage())));`;

interface Usage extends NodeJS.ResourceUsage {
  readonly seconds: number;
}

function secondsOf(command: string, args: readonly string[]): number {
  const start = performance.now();
  execFileSync(command, args, { stdio: 'pipe' });
  return (performance.now() - start) / 1000;
}

/** The whole command, with its start-up. */
function racecheck(folder: string, command: string, ...args: string[]): Usage {
  const hook = path.join(folder, 'usage.cjs');
  fs.writeFileSync(hook, USAGE_HOOK);
  const own = ['bin/racecheck.js', command, '--db', path.join(folder, 'races.db')];
  const seconds = secondsOf(process.execPath, ['--require', hook, ...own, ...args]);
  return { ...JSON.parse(fs.readFileSync(`${hook}.json`, 'utf8')), seconds };
}

function countEvents(trace: string): number {
  const pipeline = new Pipeline({ detectors: [], onRace: () => {} });
  const inspector = new RecordedInspector();
  return playTrace(trace, { pipeline, inspector, stopRequested: () => false }).events;
}

function printRow(cells: readonly (string | number)[]): void {
  console.log(cells.map((cell) => String(cell).padStart(COLUMN_WIDTH)).join(''));
}

function printStep(step: string, trace: string, events: number, usage: Usage): void {
  const { seconds, userCPUTime, systemCPUTime, maxRSS } = usage;
  const cpuSeconds = (userCPUTime + systemCPUTime) / MILLION;
  const figures = [
    fs.statSync(trace).size / MILLION,
    seconds,
    cpuSeconds,
    events / MILLION / seconds,
    events / MILLION / cpuSeconds,
  ];
  printRow([step, events, ...figures.map((each) => each.toFixed(1)), Math.round(maxRSS / 1000)]);
}

function measure(folder: string, jdkHome: string, millions: number): void {
  const orders = Math.ceil((millions * MILLION) / EVENTS_PER_ORDER);
  const target = ['-cp', folder, 'Orders', String(orders)];
  const [trace, std] = ['run.trace', 'run.std'].map((name) => path.join(folder, name));
  const recording = racecheck(folder, 'run', '--jdk', jdkHome, '--trace', trace, ...target);
  const events = countEvents(trace);
  printStep('record', trace, events, recording);
  printStep('analyze', trace, events, racecheck(folder, 'analyze', trace));
  racecheck(folder, 'analyze', '--detector', 'none', '--trace', std, trace);
  const analysis = racecheck(folder, 'analyze', std);
  printStep('analyze STD', std, countEvents(std), analysis);
  const ratio = recording.seconds / secondsOf(jdkTool(jdkHome, 'java'), target);
  console.log(`Recording took ${ratio.toFixed(0)} times as long as java.`);
}

function runBench({ millions, jdk }: { millions: number; jdk?: string }): void {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'racecheck-bench-'));
  try {
    const jdkHome = findJdk(jdk);
    execFileSync(jdkTool(jdkHome, 'javac'), ['-g', '-d', folder, SOURCE]);
    console.log(`Node ${process.version}, ${os.availableParallelism()} cores, ${jdkHome}`);
    printRow(COLUMNS);
    measure(folder, jdkHome, millions);
  } catch (error) {
    console.error(`bench: ${(error as Error).message}`);
    process.exitCode = 1;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

new Command('npm run bench:traces --')
  .option('--millions <n>', 'the least number of events, in millions', parseCount, 10)
  .option('--jdk <dir>', 'the JDK for both java and racecheck')
  .action(runBench)
  .parse();
