/** Takes a command line to the command that it names. */
import type { Command } from 'commander';
import { GRADLE } from './build-tools/gradle.js';
import { MAVEN } from './build-tools/maven.js';
import { buildCommand } from './commands/build.js';
import { childCommand } from './commands/child.js';
import { defineCommands } from './commands/definitions.js';
import { searchVariation } from './commands/explore.js';
import { javaCommand } from './commands/java.js';
import { runCommand } from './commands/run.js';
import { testCommand } from './commands/test.js';
import { testJobCommand } from './commands/test-job.js';
import { ExitStatus } from './exit-status.js';
import { JOB_COMMAND } from './group/job-files.js';
import { CHILD_COMMAND } from './group/run-group.js';
import { type LaunchLine, splitFor } from './options/launch-line.js';
import { applyProjectSettings, readProjectSettings } from './options/project-settings.js';
import type { RunOptions } from './options/run-options.js';
import { refuseIdleOptions, type SearchOptions } from './options/search-options.js';
import type { Variation } from './run/execute.js';

/** commander sees only racecheck's own options: it would take `-cp` for `-c -p`. */
function optionsOf(command: Command, line: LaunchLine): RunOptions & SearchOptions {
  command.parse(line.ownOptions, { from: 'user' });
  applyProjectSettings(command, readProjectSettings());
  return command.opts();
}

/** Otherwise commander would accept `racecheck -- run`, and nothing would run. */
function withoutLeadingDashes(typed: readonly string[]): readonly string[] {
  const first = typed.findIndex((word) => word !== '--');
  return typed.slice(Math.max(0, first));
}

/** `typed` is the command line after `racecheck`. A replay or a job gives the rest. Returns the exit status. */
export async function dispatch(
  typed: readonly string[],
  overrides: Partial<RunOptions> = {},
  given?: Variation,
): Promise<number> {
  if (typed[0] === CHILD_COMMAND) return childCommand(typed.slice(1));
  if (typed[0] === JOB_COMMAND) return testJobCommand(typed.slice(1), dispatch);
  let status: number = ExitStatus.success;
  const finish = (given: number): void => void (status = given);
  const { program, launchers } = defineCommands({ typed, launch: dispatch, finish });
  const words = withoutLeadingDashes(typed);
  const command = Object.values(launchers).find((each) => each.name() === words[0]);
  if (command === undefined) {
    await program.parseAsync(words, { from: 'user' });
    return status;
  }
  if (command === launchers.mvn) return buildCommand(MAVEN, command, words);
  if (command === launchers.gradle) return buildCommand(GRADLE, command, words);
  if (command === launchers.java) return javaCommand(command, words);
  const line = splitFor(command, words.slice(1));
  const options = { ...optionsOf(command, line), ...overrides };
  if (command === launchers.test) return testCommand(command, line, options, typed, given);
  const searches = command === launchers.explore;
  refuseIdleOptions(command, searches);
  return runCommand(line, options, typed, given ?? (searches ? searchVariation(options) : {}));
}
