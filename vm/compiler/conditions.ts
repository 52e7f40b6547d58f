/** Joins conditions, each of which may be the constant `true` or `false`. */
export function allOf(...conditions: string[]): string {
  if (conditions.includes('false')) return 'false';
  return conditions.filter((condition) => condition !== 'true').join(' && ') || 'true';
}
