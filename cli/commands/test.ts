/** `racecheck test`: runs the user's tests through the runner in `java/runner/`. */
import fs from 'node:fs';
import path from 'node:path';
import { bundledFile } from '../installation.js';
import { expandClassPath, namedClassPath } from '../launch/class-path.js';
import type { LaunchLine } from '../options/launch-line.js';
import type { RunOptions } from '../options/run-options.js';
import type { Variation } from '../run/execute.js';
import { UserError } from '../user-error.js';
import { runCommand } from './run.js';

const RUNNER_JAR = bundledFile('test-runner.jar');
const RUNNER_CLASS = 'racecheck.runner.TestMain';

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

export async function testCommand(
  line: LaunchLine,
  options: RunOptions,
  typed: readonly string[],
  variation: Variation,
): Promise<number> {
  const names = testNames(line);
  const classPath = testClassPath(line);
  if (!fs.existsSync(RUNNER_JAR)) {
    throw new UserError(`${RUNNER_JAR} is missing; run "npm run build" with a JDK installed`);
  }
  // Loaded here, so that other commands do not pay for the zip library.
  const { selectTests } = await import('../launch/test-selection.js');
  const runner: LaunchLine = {
    ...line,
    target: RUNNER_CLASS,
    programArguments: selectTests(names, classPath),
    java: {
      ...line.java,
      classPath: [...classPath, RUNNER_JAR].join(path.delimiter),
      // As under Maven and Gradle. A later switch overrides it.
      assertionSwitches: ['-ea', ...line.java.assertionSwitches],
    },
  };
  return runCommand(runner, options, typed, {
    ...variation,
    settings: (usual) => ({ ...usual, target: names.join(' ') || 'all tests' }),
  });
}
