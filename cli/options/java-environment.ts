/** The options that `java` takes from the environment, ahead of its command line. */

import { UserError } from '../user-error.js';
import { applyJavaOption, defaultJavaOptions, type JavaOptions } from './java-options.js';

/** In the order in which they apply, so that a later one overrides an earlier. */
const VARIABLES = ['JAVA_TOOL_OPTIONS', 'JDK_JAVA_OPTIONS'];

/** Unlike an argument file, these have quotes but neither comments nor escapes. */
function wordsOf(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

function isApplied(options: JavaOptions, word: string, rest: string[]): boolean {
  try {
    return applyJavaOption(options, word, () => rest.shift() ?? '');
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

/** These are set for every JVM on a machine, so one that racecheck cannot take is only skipped. */
export function optionsFromEnvironment(environment: NodeJS.ProcessEnv): JavaOptions {
  const options = defaultJavaOptions();
  for (const variable of VARIABLES) {
    const words = wordsOf(environment[variable] ?? '');
    for (let word = words.shift(); word !== undefined; word = words.shift()) {
      if (!isApplied(options, word, words))
        options.skipped.push(`${word} in ${variable} is skipped: racecheck does not support it`);
    }
  }
  return options;
}
