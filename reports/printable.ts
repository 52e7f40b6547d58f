/** Control characters, line separators, the marks that reverse text, and what XML has no room for. */
const CONTROL = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}\p{Cs}\ufffe\uffff]/gu;
/** The first character of a command to a CI runner: `##[error]`, or `::` at the start of a line. */
const RUNNER_COMMAND = /#(?=#(?:vso|teamcity)?\[)|:(?=:)(?<=^\s*:)/g;

function spelled(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Spells such characters as `\u001b`. */
export function withoutControls(text: string): string {
  return text.replace(CONTROL, spelled);
}

/**
 * For a terminal or a log. The checked program chooses its thread and class names, and must not be
 * able to steer the terminal or forge a line of the report with them.
 */
export function printable(text: string): string {
  return withoutControls(text).replace(RUNNER_COMMAND, spelled);
}

/** `JSON.stringify` leaves some control characters as they are, and our escapes are valid JSON. */
export function printableJson(json: string): string {
  return `${json.split('\n').map(printable).join('\n')}\n`;
}
