/** A line of a baseline or suppressions file that cannot be understood. */
export class BadLine extends Error {
  constructor(file: string, line: number, problem: string) {
    super(`${file}:${line}: ${problem}`);
  }
}

export interface NumberedLine {
  readonly text: string;
  readonly number: number;
}

/** Without comments, blank lines and stray spaces. A comment starts a line or follows a space. */
export function meaningfulLines(content: string): NumberedLine[] {
  return content
    .split('\n')
    .map((line, index) => ({ text: line.replace(/(?:^|\s)#.*/s, '').trim(), number: index + 1 }))
    .filter(({ text }) => text !== '');
}
