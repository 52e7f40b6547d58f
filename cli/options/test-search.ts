/** Decides which tests of `racecheck test` or of a build are searched, and refuses what cannot take effect. */
import type { Command, Option } from 'commander';
import { isDeepStrictEqual } from 'node:util';
import type { SearchPlan } from '../../explorer/plan.js';
import { UserError } from '../user-error.js';
import { SETTINGS_FILE } from './project-settings.js';
import { NOT_FOR_SEARCH, ONLY_FOR_SEARCH, refuseIdleOptions } from './search-options.js';

export interface TestSearch {
  /** Undefined if each test runs once. */
  readonly tests: SearchPlan['tests'];
  readonly warnings: readonly string[];
}

function isFlag(command: Command, name: string): boolean {
  return command.getOptionValueSource(name) === 'cli';
}

/** Those of the options that depart from their defaults, as the user gave them. */
function chosenAmong(command: Command, names: readonly string[]): string[] {
  const isChosen = (option: Option): boolean => {
    const value: unknown = command.getOptionValue(option.attributeName());
    return !isDeepStrictEqual(value ?? false, option.defaultValue ?? false);
  };
  return command.options
    .filter((option) => names.includes(option.name()) && isChosen(option))
    .map((option) => {
      const key = option.attributeName();
      return isFlag(command, key) ? `--${option.name()}` : `"${key}" of ${SETTINGS_FILE}`;
    });
}

function refuseConflicts(command: Command, cause: string): void {
  const conflict = chosenAmong(command, NOT_FOR_SEARCH).at(0);
  if (conflict === undefined) return;
  throw new UserError(`${conflict} does not apply to a search, which ${cause} asks for`, [
    'Leave it out, or give --no-explore to run each test once.',
  ]);
}

/** `--explore` overrides the keys that are meant for runs. */
function searchOfAll(command: Command): TestSearch {
  if (!isFlag(command, 'explore')) refuseConflicts(command, `"explore" of ${SETTINGS_FILE}`);
  refuseIdleOptions(command, true);
  const overridden = chosenAmong(command, NOT_FOR_SEARCH);
  return { tests: 'all', warnings: overridden.map((key) => `${key} does not apply to a search`) };
}

/**
 * `hasMarks` tells whether any test has `@Explore`. A search's keys are no error where nothing is
 * searched, since `racecheck explore` reads the same file.
 */
export function testSearchOf(command: Command, hasMarks: () => boolean): TestSearch {
  if (command.getOptionValue('explore') === true) return searchOfAll(command);
  refuseIdleOptions(command, false);
  if (isFlag(command, 'explore')) return { tests: undefined, warnings: [] };
  if (hasMarks()) {
    refuseConflicts(command, "a test's @Explore");
    return { tests: 'marked', warnings: [] };
  }
  const idle = chosenAmong(command, ONLY_FOR_SEARCH);
  const warnings = idle.map((key) => `${key} has no effect on tests without "explore": true`);
  return { tests: undefined, warnings };
}

/** Each job of a search runs the whole suite, and a build tool must hear of each test only once. */
export function refuseSplitBuild(command: Command): void {
  const searches = command.getOptionValue('explore') === true;
  const jobs = chosenAmong(command, ['jobs']).at(0);
  if (jobs !== undefined && (searches || isFlag(command, 'jobs'))) {
    throw new UserError(`${jobs} does not apply to a build, whose tool starts the JVMs`, [
      "Use Surefire's forkCount or Gradle's maxParallelForks.",
    ]);
  }
  if (!searches && isFlag(command, 'shard'))
    throw new UserError('in a build, --shard needs --explore');
}
