/** What is kept of how a run was started. */
import path from 'node:path';
import { CURRENT_EDITION } from '../../instrumentation/events/edition.js';
import type { TraceHeader } from '../../instrumentation/trace/format.js';
import type { BuildMark, RunSettings } from '../../reports/run-report.js';
import { FILE_FORMATS } from '../files/formats.js';
import { racecheckVersion } from '../installation.js';
import { searchedEntries } from '../launch/class-path.js';
import type { LaunchLine } from '../options/launch-line.js';
import type { RunOptions } from '../options/run-options.js';

/** A repeat gets its seed anew, and must not replace the reports that describe it. */
const LEFT_OUT = ['seed', 'trace', 'trace-omit', ...FILE_FORMATS].map((name) => `--${name}`);

export interface Invocation {
  /** The whole command line after `racecheck`. */
  readonly typed: readonly string[];
  readonly line: LaunchLine & { readonly target: string };
  readonly options: RunOptions;
}

function repeatable(words: readonly string[]): string[] {
  return words.filter((word, at) => {
    return !LEFT_OUT.includes(word.split('=')[0]) && !LEFT_OUT.includes(words[at - 1]);
  });
}

function repeatArguments({ typed, line, options }: Invocation): string[] {
  const own = repeatable(line.typedOptions);
  const seed = ['--seed', String(options.seed)];
  const at = typed.findIndex((word) => word !== '--');
  const command = typed[at] === 'java' ? 'run' : typed[at];
  const rest = typed.slice(at + 1 + line.typedOptions.length);
  // The last seed counts, and an argument file may hold one.
  const hasArgumentFile = own.some((word) => word.startsWith('@'));
  return [command, ...(hasArgumentFile ? [...own, ...seed] : [...seed, ...own]), ...rest];
}

/** For a JVM that a replay starts by itself: the options of its group that decide what a run finds. */
export function flagsThatRepeat(options: RunOptions): string[] {
  const { seed, clock, order, detector, agents, include = [], exclude = [] } = options;
  const values = { seed, clock, order, detector: detector.join() || 'none' };
  return [
    ...Object.entries(values).flatMap(([name, value]) => [`--${name}`, String(value)]),
    ...include.flatMap((pattern) => ['--include', pattern]),
    ...exclude.flatMap((pattern) => ['--exclude', pattern]),
    ...(agents ? [] : ['--no-agents']),
  ];
}

function gateSettings(
  { failOn, gate, own = [], baseline }: RunOptions,
  mainJar?: string,
): Pick<RunSettings, 'failOn' | 'gate' | 'ownCode' | 'baseline'> {
  const ownCode = { patterns: own, ...(mainJar !== undefined && { mainJar }) };
  return { failOn, gate, ownCode, baseline: baseline ?? null };
}

export function runSettingsOf(
  invocation: Invocation,
  jdkHome: string,
  mainJar?: string,
): RunSettings {
  const { typed, line, options } = invocation;
  const ownFolder = line.target.endsWith('.java') ? [path.dirname(line.target)] : [];
  return {
    racecheckVersion: racecheckVersion(),
    arguments: typed,
    repeatArguments: repeatArguments(invocation),
    workingDirectory: process.cwd(),
    target: line.target,
    jdkHome,
    seed: options.seed,
    edition: options.edition ?? CURRENT_EDITION,
    detectors: options.detector,
    ...gateSettings(options, mainJar),
    classPath: searchedEntries(line.java).map((entry) => path.resolve(entry)),
    sourcePath: [...ownFolder, ...(options.sourcePath ?? [])].map((entry) => path.resolve(entry)),
  };
}

export function analysisSettingsOf(
  trace: string,
  { seed, classPath, sourcePath }: TraceHeader,
  options: RunOptions,
  typed: readonly string[],
): RunSettings {
  return {
    racecheckVersion: racecheckVersion(),
    arguments: typed,
    repeatArguments: repeatable(typed),
    workingDirectory: process.cwd(),
    target: trace,
    isAnalysis: true,
    jdkHome: '',
    seed,
    detectors: options.detector,
    ...gateSettings(options),
    classPath,
    sourcePath: [...(options.sourcePath ?? []), ...sourcePath],
  };
}

/** Of the run that stands for a whole build. Its JVMs have the JDKs and the class paths. */
export function buildSettingsOf(
  typed: readonly string[],
  toolLine: readonly string[],
  options: RunOptions,
  mark: BuildMark,
): RunSettings {
  return {
    racecheckVersion: racecheckVersion(),
    arguments: typed,
    repeatArguments: repeatable(typed),
    workingDirectory: process.cwd(),
    target: toolLine.join(' '),
    jdkHome: '',
    seed: options.seed,
    detectors: options.detector,
    ...gateSettings(options),
    classPath: [],
    sourcePath: options.sourcePath ?? [],
    build: { ...mark, isTool: true },
  };
}
