/** `racecheck.json`: a project's defaults for the options of runs and searches. A flag overrides its key. */
import { type Command, InvalidArgumentError, type Option } from 'commander';
import fs from 'node:fs';
import path from 'node:path';
import { ancestorsOf, repositoryRoot } from '../../reports/sources/repository.js';
import { readTextFile } from '../files/text-file.js';
import { UserError } from '../user-error.js';
import { MODULE_FILE, runOptions } from './run-options.js';
import { exploreOption, searchOptions } from './search-options.js';

export const SETTINGS_FILE = 'racecheck.json';
const REPEATABLE = ['include', 'exclude', 'own', 'suppressions', 'sourcePath', 'traceOmit'];

/** By the options' names in camel case, parsed as their flags would be. */
export type ProjectSettings = ReadonlyMap<string, unknown>;

/** In the folder `from`, or above it as far as the top of the repository or the build. */
export function findSettingsFile(buildRoot?: string, from = process.cwd()): string | undefined {
  const folders = ancestorsOf(from);
  const top = Math.max(0, folders.indexOf(repositoryRoot(from) ?? buildRoot ?? from));
  const files = folders
    .slice(0, top + 1)
    .map((folder) => path.relative('.', path.join(folder, SETTINGS_FILE)));
  return files.find((file) => fs.existsSync(file));
}

function parseObject(file: string): object {
  // A no-break space comes with text that was pasted from a web page.
  const text = readTextFile('the settings', file).replace(
    /("(?:\\.|[^"\\])*")|\u00a0/g,
    (_, string = ' ') => string,
  );
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    const [, problem, position] =
      /^([^]*?)(?: in JSON at position (\d+).*)?$/.exec((error as Error).message) ?? [];
    const line =
      position === undefined ? '' : `:${text.slice(0, Number(position)).split('\n').length}`;
    throw new UserError(`${file}${line}: this is not JSON: ${problem.replace(/\s+/g, ' ')}`);
  }
  if (typeof parsed === 'object' && parsed !== null && !Array.isArray(parsed)) return parsed;
  throw new UserError(`${file} must hold an object, such as { "seed": 7 }`);
}

/** A path is relative to the file, so that it means the same from every folder of the project. */
function located(option: Option, word: string, folder: string): string {
  const isPath =
    /<(?:file|dir|path)>/.test(option.flags) ||
    (option.name() === 'detector' && MODULE_FILE.test(word));
  return isPath && word !== '' && !path.isAbsolute(word) ? path.join(folder, word) : word;
}

function pathSeparatorOf({ flags }: Option): string | undefined {
  return flags.endsWith('<path>') ? path.delimiter : undefined;
}

/** The arguments that the option's flag would be given, once for each. */
function argumentsOf(option: Option, value: unknown, folder: string): string[] {
  const isList = option.flags.endsWith('<list>');
  const takesMany = isList || REPEATABLE.includes(option.attributeName());
  const items: unknown[] = takesMany && Array.isArray(value) ? value : [value];
  if (!items.every((item) => typeof item === 'string' || typeof item === 'number')) {
    throw new InvalidArgumentError(
      takesMany ? 'Give a string or a list of strings.' : 'Give a string or a number.',
    );
  }
  const separator = isList ? ',' : pathSeparatorOf(option);
  const words = items
    .flatMap((item) => (separator === undefined ? String(item) : String(item).split(separator)))
    .map((word) => located(option, word.trim(), folder));
  return isList ? [words.join(',') || 'none'] : words;
}

function parseValue(option: Option, value: unknown, folder: string): unknown {
  if (option.required) {
    const parse = (earlier: unknown, word: string): unknown =>
      option.parseArg?.(word, earlier) ?? word;
    return argumentsOf(option, value, folder).reduce(parse, undefined);
  }
  if (typeof value === 'boolean') return value;
  throw new InvalidArgumentError('Give true or false.');
}

function camelCase(key: string): string {
  return key.trim().replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

export function readProjectSettings(buildRoot?: string, from?: string): ProjectSettings {
  const file = findSettingsFile(buildRoot, from);
  if (file === undefined) return new Map();
  const options = new Map(
    [...runOptions(), exploreOption(), ...searchOptions()].map((option) => [
      option.attributeName(),
      option,
    ]),
  );
  const entries = Object.entries(parseObject(file));
  const unknown = entries
    .filter(([key]) => !options.has(camelCase(key)))
    .map(([key]) => `"${key}"`);
  if (unknown.length > 0) {
    const known = [...options.keys()].join(', ');
    throw new UserError(`${file}: unknown key ${unknown.join(', ')}; the keys are ${known}`);
  }
  return new Map(
    entries.map(([key, value]) => {
      try {
        return [
          camelCase(key),
          parseValue(options.get(camelCase(key)) as Option, value, path.dirname(file)),
        ];
      } catch (error) {
        if (!(error instanceof InvalidArgumentError)) throw error;
        throw new UserError(
          `${file}: "${key}" cannot be ${JSON.stringify(value)}. ${error.message}`,
        );
      }
    }),
  );
}

/** Called once the flags are parsed. */
export function applyProjectSettings(command: Command, settings: ProjectSettings): void {
  for (const name of command.options.map((option) => option.attributeName())) {
    if (!settings.has(name) || command.getOptionValueSource(name) === 'cli') continue;
    command.setOptionValueWithSource(name, settings.get(name), 'config');
  }
}
