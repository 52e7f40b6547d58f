/** Evaluates the text of a function, which sees the members of `scope` as constants. */
export function evaluate<T>(source: string, scope: Readonly<Record<string, unknown>> = {}): T {
  const constants = Object.keys(scope)
    .filter((name) => source.includes(name))
    .map((name) => `const ${name} = scope.${name};`);

  const factory = new Function('scope', `'use strict';${constants.join('')}\nreturn (${source});`);
  return (factory as (values: unknown) => T)(scope);
}
