/**
 * Collects the JavaScript of one function. Objects reach it as constants, never as text: no name or
 * string from a class file becomes code, except as a plain identifier.
 */
import type { Code } from '../code/code.js';
import { evaluateWith } from '../generated-code.js';
import type { Value } from '../heap/values.js';

function identifierFrom(name: string): string {
  return name.replace(/\W/g, '_');
}

export function functionName({ method }: Code): string {
  return identifierFrom(`${method.owner.name}_${method.name}`).replace(/^\d/, '_');
}

export function numberLiteral(value: number): string {
  if (Object.is(value, -0)) return '(-0)';
  return value < 0 ? `(${value})` : String(value);
}

export class SourceWriter {
  private readonly lines: (string | (() => string))[] = [];
  private readonly declarations = new Set<string>();
  private readonly constants = new Map<unknown, string>();
  /** By name, the expressions of the temporaries that no line has used yet. */
  private readonly postponed = new Map<string, string>();
  private depth = 0;
  private temporaries = 0;
  /** Whether new variables must be visible outside their block. */
  hoists = false;

  line(text: string): void {
    this.settle(text);
    this.lines.push('  '.repeat(this.depth) + text);
  }

  /** A line whose text depends on what is written after it. */
  lateLine(text: () => string): void {
    const indentation = '  '.repeat(this.depth);
    this.lines.push(() => indentation + text());
  }

  /** Writes `head { ... }`. */
  nest(head: string, writeBody: () => void): void {
    this.open(head);
    writeBody();
    this.close();
  }

  open(head: string): void {
    this.settle([...this.postponed.keys()].join());
    this.line(`${head} {`);
    this.depth++;
  }

  close(): void {
    this.postponed.clear();
    this.depth--;
    this.line('}');
  }

  /** Declares a variable at the top of the function. */
  declare(name: string, initial: string): void {
    this.declarations.add(`  let ${name} = ${initial};`);
  }

  /** Declares variables here, with no values. */
  variables(names: readonly string[]): void {
    if (names.length > 0) this.line(`${this.hoists ? 'var' : 'let'} ${names.join(', ')};`);
  }

  /** A name that nothing else has. */
  freshName(prefix: string): string {
    return prefix + this.temporaries++;
  }

  /** Evaluates the expression here, and returns the name of its value. */
  temporary(expression: string, prefix = 'v'): string {
    const name = this.freshName(prefix);
    this.line(`${this.hoists ? 'var' : 'const'} ${name} = ${expression};`);
    return name;
  }

  /** A temporary that is evaluated only just before its first use, or before the next branch. */
  postponedTemporary(expression: string): string {
    const name = this.freshName('v');
    this.postponed.set(name, expression);
    return name;
  }

  isPostponed(name: string): boolean {
    return this.postponed.has(name);
  }

  /** Evaluates the postponed temporaries that the text uses. */
  settle(text: string): void {
    if (this.postponed.size === 0) return;
    for (const [name, expression] of this.postponed) {
      if (!new RegExp(`\\b${name}\\b`).test(text)) continue;
      this.postponed.delete(name);
      this.line(`var ${name} = ${expression};`);
    }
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
    const [head, ...body] = this.lines.map((line) => (typeof line === 'string' ? line : line()));
    return [head, ...this.declarations, ...body].join('\n');
  }

  /** Evaluates the function that was written, which also sees the members of `scope`. */
  evaluate<T>(scope: ReadonlyMap<string, unknown>): T {
    const text = this.text();
    const used = [...scope.keys()].filter((name) => text.includes(name));
    const values = used.map((name) => scope.get(name)).concat([...this.constants.keys()]);
    return evaluateWith<T>(text, used.concat([...this.constants.values()]), values);
  }
}
