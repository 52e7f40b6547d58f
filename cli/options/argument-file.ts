/** Reads an `@argfile`, by the rules of the `java` manual ("java Command-Line Argument Files"). */
import { readSmallFile } from '../files/text-file.js';

/** A backslash escapes only inside quotes, and the end of the line closes a quote left open. */
const QUOTED = String.raw`"((?:\\\n\s*|\\.|[^"\\\n]+)*)"?|'((?:\\\n\s*|\\.|[^'\\\n]+)*)'?`;
const COMMENT_OR_ARGUMENT = new RegExp(String.raw`#.*|(?:${QUOTED}|[^\s"'#]+)+`, 'g');

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', f: '\f' };

/** A backslash at the end of a line joins the next one, without its indentation. */
function unescape(quoted: string): string {
  return quoted.replace(/\\\n\s*|\\(.)/g, (_match, escaped = '') => ESCAPES[escaped] ?? escaped);
}

function unquote(argument: string): string {
  return argument.replace(new RegExp(QUOTED, 'g'), (_match, double, single) => {
    return unescape(double ?? single);
  });
}

export function parseArgumentFile(text: string): string[] {
  const tokens = text.replace(/\r\n?/g, '\n').match(COMMENT_OR_ARGUMENT) ?? [];
  return tokens.filter((token) => !token.startsWith('#')).map(unquote);
}

export function readArgumentFile(file: string): string[] {
  return parseArgumentFile(readSmallFile('the argument file', file).toString());
}
