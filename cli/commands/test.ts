/** `racecheck test`: runs the user's tests through the runner in `java/runner/`. */
import fs from 'node:fs';
import path from 'node:path';
import type { RunSettings } from '../../reports/run-report.js';
import { counted } from '../../reports/wording/findings.js';
import { readKnownFindings } from '../files/known-findings.js';
import { leadJobs } from '../group/jobs.js';
import { bundledFile } from '../installation.js';
import { expandClassPath, namedClassPath } from '../launch/class-path.js';
import { findJdk } from '../launch/jdk.js';
import { type SelectedClass, selectTests } from '../launch/test-selection.js';
import { mostShares, shareOf } from '../launch/test-shares.js';
import type { LaunchLine } from '../options/launch-line.js';
import type { RunOptions } from '../options/run-options.js';
import type { Share, SplitOptions } from '../options/search-options.js';
import type { Variation } from '../run/execute.js';
import { runSettingsOf } from '../run/settings.js';
import { printWarning } from '../terminal.js';
import { UserError } from '../user-error.js';
import { checkOutputs, runCommand } from './run.js';

const RUNNER_JAR = bundledFile('test-runner.jar');
const RUNNER_CLASS = 'racecheck.runner.TestMain';
/** Names the classes of the other shards and jobs, which a `suite()` must not run a second time. */
const ELSEWHERE_PROPERTY = 'racecheck.runner.elsewhere';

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

/** A shard that came from `racecheck.json` is spelled out for a repeat, as the seed is. */
function withShard(settings: RunSettings, shard: Share | undefined): RunSettings {
  if (shard === undefined) return settings;
  const testShard = shard.join('/');
  const [command, ...words] = settings.repeatArguments;
  const flag = words.includes('--shard') ? [] : ['--shard', testShard];
  return { ...settings, testShard, repeatArguments: [command, ...flag, ...words] };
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

export async function testCommand(
  line: LaunchLine,
  options: RunOptions,
  typed: readonly string[],
  variation: Variation,
  split: SplitOptions,
): Promise<number> {
  const names = testNames(line);
  const classPath = testClassPath(line);
  if (!fs.existsSync(RUNNER_JAR)) {
    throw new UserError(`${RUNNER_JAR} is missing; run "npm run build" with a JDK installed`);
  }
  const all = selectTests(names, classPath);
  const own = narrowed(narrowed(all, 'shard', split.shard), 'job', split.job);
  const runner = runnerLine(line, classPath, own, all);
  const target = names.join(' ') || 'all tests';
  const settings = (usual: RunSettings): RunSettings =>
    withShard({ ...(variation.settings?.(usual) ?? usual), target }, split.shard);
  const count = jobCount(own, split, options);
  if (count <= 1) return runCommand(runner, options, typed, { ...variation, settings });

  const known = readKnownFindings(options);
  checkOutputs(runner, options);
  const usual = runSettingsOf({ typed, line: runner, options }, findJdk(options.jdk));
  return leadJobs(count, settings(usual), options, known);
}
