/** `racecheck test`: runs the user's tests through the runner in `java/runner/`. */
import type { Command } from 'commander';
import fs from 'node:fs';
import path from 'node:path';
import type { RunSettings } from '../../reports/run-report.js';
import { counted } from '../../reports/wording/findings.js';
import { readKnownFindings } from '../files/known-findings.js';
import { leadJobs } from '../group/jobs.js';
import { bundledFile } from '../installation.js';
import { expandClassPath, namedClassPath } from '../launch/class-path.js';
import { findJdk } from '../launch/jdk.js';
import { hasMarksInFolders } from '../launch/marked-tests.js';
import { type SelectedClass, selectTests } from '../launch/test-selection.js';
import { mostShares, shareOf } from '../launch/test-shares.js';
import type { LaunchLine } from '../options/launch-line.js';
import type { RunOptions } from '../options/run-options.js';
import type { SearchOptions, Share, SplitOptions } from '../options/search-options.js';
import { type TestSearch, testSearchOf } from '../options/test-search.js';
import type { Variation } from '../run/execute.js';
import { runSettingsOf } from '../run/settings.js';
import { printWarning } from '../terminal.js';
import { UserError } from '../user-error.js';
import { testSearchVariation } from './explore.js';
import { checkOutputs, runCommand } from './run.js';

const RUNNER_JAR = bundledFile('test-runner.jar');
const RUNNER_CLASS = 'racecheck.runner.TestMain';
/** Names the classes of the other shards and jobs, which a `suite()` must not run a second time. */
const ELSEWHERE_PROPERTY = 'racecheck.runner.elsewhere';
/** A replay starts its own workers. */
const AS_GIVEN: TestSearch = { tests: undefined, warnings: [] };

function testNames({ target, programArguments }: LaunchLine): string[] {
  const names = target === undefined ? [] : [target, ...programArguments];
  const option = names.find((name) => name.startsWith('-'));
  if (option !== undefined) throw new UserError(`put ${option} before the names of the tests`);
  return names;
}

function testClassPath({ java }: LaunchLine): string[] {
  const text = namedClassPath(java);
  if (text === undefined || java.jar || java.module) {
    throw new UserError('name the tests, their code and their framework with -cp PATH');
  }
  return expandClassPath(text);
}

function narrowed(classes: SelectedClass[], kind: 'shard' | 'job', share?: Share): SelectedClass[] {
  if (share === undefined) return classes;
  const own = shareOf(classes, share);
  if (own.length > 0 || classes.length === 0) return own;
  const most = mostShares(classes);
  throw new UserError(
    `${kind} ${share.join('/')} has no test class to run: there are only enough for ${counted(most, kind)}`,
  );
}

function runnerLine(
  line: LaunchLine,
  classPath: readonly string[],
  own: readonly SelectedClass[],
  all: readonly SelectedClass[],
): LaunchLine & { readonly target: string } {
  const properties = new Map(line.java.properties);
  if (own.length < all.length && own.some(({ hasSuiteMethod }) => hasSuiteMethod)) {
    const elsewhere = all.filter((each) => !own.includes(each));
    properties.set(ELSEWHERE_PROPERTY, elsewhere.map(({ name }) => name).join());
  }
  return {
    ...line,
    target: RUNNER_CLASS,
    programArguments: own.map(({ word }) => word),
    java: {
      ...line.java,
      properties,
      classPath: [...classPath, RUNNER_JAR].join(path.delimiter),
      // As under Maven and Gradle. A later switch overrides it.
      assertionSwitches: ['-ea', ...line.java.assertionSwitches],
    },
  };
}

/** What came from `racecheck.json` and decides which tests run is spelled out for a repeat, as the seed is. */
function withFlag(settings: RunSettings, ...flag: string[]): RunSettings {
  const [command, ...words] = settings.repeatArguments;
  if (words.includes(flag[0])) return settings;
  return { ...settings, repeatArguments: [command, ...flag, ...words] };
}

function withShard(settings: RunSettings, shard: Share | undefined): RunSettings {
  if (shard === undefined) return settings;
  const testShard = shard.join('/');
  return { ...withFlag(settings, '--shard', testShard), testShard };
}

/**
 * A search of all tests is split by test, and not by class. A recorded command names its classes in
 * full, whatever `racecheck.json` has come to say.
 */
function classSplit(command: Command, options: SearchOptions, isRecorded: boolean): SplitOptions {
  const counts = (name: string): boolean =>
    !isRecorded || command.getOptionValueSource(name) === 'cli';
  if (options.explore && counts('explore')) return { jobs: 1 };
  if (!isRecorded) return options;
  return { jobs: 1, job: options.job, shard: counts('shard') ? options.shard : undefined };
}

/** A framework finds the nested classes by itself, and a `suite()` may lead to any class. */
function hasMarks(classes: readonly SelectedClass[], classPath: readonly string[]): boolean {
  const names = new Set(classes.map(({ name }) => name));
  const hasSuite = classes.some(({ hasSuiteMethod }) => hasSuiteMethod);
  const mayRun = (name: string): boolean =>
    !names.has(name) && (hasSuite || names.has(name.split('$')[0]));
  return classes.some(({ isMarked }) => isMarked) || hasMarksInFolders(classPath, mayRun);
}

function jobCount(
  classes: readonly SelectedClass[],
  split: SplitOptions,
  options: RunOptions,
): number {
  const count = split.job === undefined ? Math.min(split.jobs, mostShares(classes)) : 1;
  if (count <= 1 || options.trace === undefined) return count;
  printWarning('several jobs cannot share a trace, so the tests run in one');
  return 1;
}

/** `given` comes from a job or a replay. */
export async function testCommand(
  command: Command,
  line: LaunchLine,
  options: RunOptions & SearchOptions,
  typed: readonly string[],
  given?: Variation,
): Promise<number> {
  const names = testNames(line);
  const classPath = testClassPath(line);
  if (!fs.existsSync(RUNNER_JAR)) {
    throw new UserError(`${RUNNER_JAR} is missing; run "npm run build" with a JDK installed`);
  }
  const all = selectTests(names, classPath);
  const split = classSplit(command, options, given !== undefined);
  const own = narrowed(narrowed(all, 'shard', split.shard), 'job', split.job);
  const search = given?.jobRunner
    ? AS_GIVEN
    : testSearchOf(command, () => hasMarks(own, classPath));
  line.java.skipped.push(...search.warnings);
  const variation = { ...testSearchVariation(options, search.tests), ...given };
  const runner = runnerLine(line, classPath, own, all);
  const target = names.join(' ') || 'all tests';
  const settings = (usual: RunSettings): RunSettings => {
    const named = { ...(variation.settings?.(usual) ?? usual), target };
    return search.tests === 'all' ? withFlag(named, '--explore') : withShard(named, split.shard);
  };
  const count = jobCount(own, split, options);
  if (count <= 1) return runCommand(runner, options, typed, { ...variation, settings });

  const known = readKnownFindings(options);
  checkOutputs(runner, options);
  const usual = runSettingsOf({ typed, line: runner, options }, findJdk(options.jdk));
  return leadJobs(count, settings(usual), options, known);
}
