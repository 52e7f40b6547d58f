/** Evaluates the text of a function, which sees each of `values` as a constant, under its name. */
export function evaluateWith<T>(
  source: string,
  names: readonly string[],
  values: readonly unknown[],
): T {
  // Unlike a `const`, a parameter needs no test that it has been initialized.
  const factory = new Function(names.join(), `'use strict';\nreturn (${source});`);
  return factory(...values) as T;
}

/** The same, with the members of `scope`. */
export function evaluate<T>(source: string, scope: Readonly<Record<string, unknown>> = {}): T {
  return evaluateWith<T>(source, Object.keys(scope), Object.values(scope));
}
