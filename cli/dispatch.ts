/** Takes a command line to the command that it names. */
import type { Command } from 'commander';
import { defineCommands } from './commands/definitions.js';
import { searchVariation } from './commands/explore.js';
import { javaCommand, printJavaVersion } from './commands/java.js';
import { runCommand } from './commands/run.js';
import { testCommand } from './commands/test.js';
import { ExitStatus } from './exit-status.js';
import { findBuildRoot } from './launch/build-tool.js';
import { type LaunchLine, splitLaunchLine } from './options/launch-line.js';
import { applyProjectSettings, readProjectSettings } from './options/project-settings.js';
import type { RunOptions } from './options/run-options.js';
import { refuseIdleOptions, type SearchOptions } from './options/search-options.js';
import type { Variation } from './run/execute.js';

function splitFor(command: Command, typed: readonly string[]): LaunchLine {
  const valueOptions = command.options.filter(({ required }) => required);
  return splitLaunchLine(
    typed,
    valueOptions.flatMap(({ long }) => long ?? []),
  );
}

/** commander sees only racecheck's own options: it would take `-cp` for `-c -p`. */
function optionsOf(
  command: Command,
  line: LaunchLine,
  buildRoot?: string,
): RunOptions & SearchOptions {
  command.parse(line.ownOptions, { from: 'user' });
  applyProjectSettings(command, readProjectSettings(buildRoot));
  return command.opts();
}

function launchJava(
  java: Command,
  line: LaunchLine,
  typed: readonly string[],
): number | Promise<number> {
  const versionOption = line.ownOptions.find((option) => /^--?version$/.test(option));
  if (versionOption !== undefined) return printJavaVersion(versionOption);
  const options = optionsOf(java, line, findBuildRoot());
  return javaCommand(line, options, typed, java.getOptionValueSource('db') === 'default');
}

/** Otherwise commander would accept `racecheck -- run`, and nothing would run. */
function withoutLeadingDashes(typed: readonly string[]): readonly string[] {
  const first = typed.findIndex((word) => word !== '--');
  return typed.slice(Math.max(0, first));
}

/** `typed` is the command line after `racecheck`. A replay gives the rest. Returns the exit status. */
export async function dispatch(
  typed: readonly string[],
  overrides: Partial<RunOptions> = {},
  replaying?: Variation,
): Promise<number> {
  let status: number = ExitStatus.success;
  const finish = (given: number): void => void (status = given);
  const { program, launchers } = defineCommands({ typed, launch: dispatch, finish });
  const words = withoutLeadingDashes(typed);
  const command = Object.values(launchers).find((each) => each.name() === words[0]);
  if (command === undefined) {
    await program.parseAsync(words, { from: 'user' });
    return status;
  }
  const line = splitFor(command, words.slice(1));
  if (command === launchers.java) return launchJava(command, line, typed);
  const options = { ...optionsOf(command, line), ...overrides };
  const searches = command === launchers.explore || options.explore === true;
  refuseIdleOptions(command, searches);
  const variation = replaying ?? (searches ? searchVariation(options) : {});
  return (command === launchers.test ? testCommand : runCommand)(line, options, typed, variation);
}
