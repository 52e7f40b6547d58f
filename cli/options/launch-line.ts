/** Sorts a command line into racecheck's options, `java`'s options, the target and its arguments. */
import type { Command } from 'commander';
import { UserError } from '../user-error.js';
import { readArgumentFile } from './argument-file.js';
import { optionsFromEnvironment } from './java-environment.js';
import { applyJavaOption, type JavaOptions } from './java-options.js';

export interface LaunchLine {
  /** What is left for commander, which also reports the options that nobody knows. */
  readonly ownOptions: readonly string[];
  /** What was typed before the target, with argument files unread. */
  readonly typedOptions: readonly string[];
  readonly java: JavaOptions;
  readonly target: string | undefined;
  readonly programArguments: readonly string[];
}

/** The one option that holds the target. */
const JOINED_MODULE = '--module=';
const TARGET_KINDS = ['-jar', '-m', '--module'];

/** As in `java`, an `@argfile` is read only before the target, and cannot name another. */
class ArgumentQueue {
  private readonly typed: string[];
  private fromFile: string[] = [];

  constructor(typed: readonly string[]) {
    this.typed = [...typed];
  }

  take(): string | undefined {
    if (this.fromFile.length > 0) return this.fromFile.shift();
    const argument = this.typed.shift();
    if (!argument?.startsWith('@')) return argument;
    if (argument.startsWith('@@')) return argument.slice(1);
    this.fromFile = readArgumentFile(argument.slice(1));
    return this.take();
  }

  valueOf(option: string): string {
    const value = this.take();
    if (value === undefined) throw new UserError(`${option} needs a value`);
    return value;
  }

  get typedCount(): number {
    return this.typed.length;
  }

  rest(): string[] {
    return [...this.fromFile, ...this.typed];
  }
}

/** `ownValueOptions` are racecheck's options that take a value, which is then no target. */
export function splitLaunchLine(
  typed: readonly string[],
  ownValueOptions: readonly string[],
  environment = process.env,
): LaunchLine {
  const queue = new ArgumentQueue(typed);
  const ownOptions: string[] = [];
  const java = optionsFromEnvironment(environment);
  let argument = queue.take();
  for (; argument?.startsWith('-') && argument !== '--'; argument = queue.take()) {
    if (argument.startsWith(JOINED_MODULE)) {
      java.module = true;
      argument = argument.slice(JOINED_MODULE.length);
      break;
    }
    const option = argument;
    if (ownValueOptions.includes(option)) ownOptions.push(option, queue.valueOf(option));
    else if (!applyJavaOption(java, option, () => queue.valueOf(option))) ownOptions.push(option);
  }
  // `-jar` and `-m` read best beside their target.
  const end = Math.max(0, typed.length - queue.typedCount - (argument === undefined ? 0 : 1));
  const typedOptions = typed.slice(0, TARGET_KINDS.includes(typed[end - 1]) ? end - 1 : end);
  const target = argument === '--' ? queue.take() : argument;
  return { ownOptions, typedOptions, java, target, programArguments: queue.rest() };
}

export function splitFor(command: Command, typed: readonly string[]): LaunchLine {
  const valueOptions = command.options.filter(({ required }) => required);
  return splitLaunchLine(
    typed,
    valueOptions.flatMap(({ long }) => long ?? []),
  );
}
