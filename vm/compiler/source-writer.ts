/**
 * Collects the JavaScript of one function. Objects reach it as constants, never as text: no name or
 * string from a class file becomes code, except as a plain identifier.
 */
import { evaluate } from '../generated-code.js';
import type { Value } from '../heap/values.js';

export function identifierFrom(name: string): string {
  return name.replace(/\W/g, '_');
}

export function numberLiteral(value: number): string {
  if (Object.is(value, -0)) return '(-0)';
  return value < 0 ? `(${value})` : String(value);
}

export class SourceWriter {
  private readonly lines: string[] = [];
  private readonly constants = new Map<unknown, string>();
  private depth = 0;
  private temporaries = 0;

  line(text: string): void {
    this.lines.push('  '.repeat(this.depth) + text);
  }

  /** Writes `head { ... }`. */
  nest(head: string, writeBody: () => void): void {
    this.open(head);
    writeBody();
    this.close();
  }

  open(head: string): void {
    this.line(`${head} {`);
    this.depth++;
  }

  close(): void {
    this.depth--;
    this.line('}');
  }

  /** Declares a variable at the top of the function. */
  declare(name: string, initial: string): void {
    const declaration = `  let ${name} = ${initial};`;
    if (!this.lines.includes(declaration)) this.lines.splice(1, 0, declaration);
  }

  /** Evaluates the expression here, and returns the name of its value. */
  temporary(expression: string): string {
    const name = `v${this.temporaries++}`;
    this.line(`const ${name} = ${expression};`);
    return name;
  }

  /** The name under which the code sees an object. */
  constant(value: unknown, hint: string): string {
    let name = this.constants.get(value);
    if (name === undefined)
      this.constants.set(value, (name = `k${this.constants.size}_${identifierFrom(hint)}`));
    return name;
  }

  /** A NaN goes in as a constant, which keeps its bits. */
  value(value: Value): string {
    if (value === null) return 'null';
    return typeof value === 'number' && !Number.isNaN(value)
      ? numberLiteral(value)
      : this.constant(value, 'constant');
  }

  text(): string {
    return this.lines.join('\n');
  }

  /** Evaluates the function that was written, which also sees the members of `scope`. */
  evaluate<T>(scope: Readonly<Record<string, unknown>>): T {
    const constants = [...this.constants].map(([value, name]) => [name, value] as const);
    return evaluate<T>(this.text(), { ...scope, ...Object.fromEntries(constants) });
  }
}
