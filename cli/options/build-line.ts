/** Sorts the line of `racecheck mvn` or `racecheck gradle` into our options and the tool's arguments. */
import type { Option } from 'commander';

export interface BuildLine {
  readonly ownOptions: readonly string[];
  readonly toolWords: readonly string[];
}

/** Ours may stand anywhere before a `--`. Neither tool has an option of the same name. */
export function splitBuildLine(typed: readonly string[], options: readonly Option[]): BuildLine {
  if (['-h', '--help'].includes(typed[0])) return { ownOptions: [typed[0]], toolWords: [] };
  const ownOptions: string[] = [];
  const toolWords: string[] = [];
  const rest = [...typed];
  for (let word = rest.shift(); word !== undefined && word !== '--'; word = rest.shift()) {
    const [name] = word.split('=');
    const option = options.find(({ long }) => long === name);
    if (option === undefined) toolWords.push(word);
    else ownOptions.push(word, ...rest.splice(0, option.required && word === name ? 1 : 0));
  }
  return { ownOptions, toolWords: [...toolWords, ...rest] };
}
