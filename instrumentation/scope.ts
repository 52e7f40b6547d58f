/** `--include` and `--exclude`: whose accesses are checked. JDK code counts as its caller. */
import type { Place, Site } from './place.js';

/** A pattern names classes, with `*` for anything. It also covers what is nested in its matches. */
export function matcher(patterns: readonly string[]): RegExp {
  const choices = patterns.map((pattern) =>
    pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*'),
  );
  return new RegExp(`^(?:${choices.join('|')})(?:$|[.$])`);
}

export class Scope {
  private readonly included: RegExp;
  private readonly excluded: RegExp | null;
  private readonly known = new Map<Site, boolean>();

  constructor(include: readonly string[], exclude: readonly string[]) {
    this.included = matcher(include.length > 0 ? include : ['*']);
    this.excluded = exclude.length > 0 ? matcher(exclude) : null;
  }

  contains(place: Place): boolean {
    const site = place.blamed.site as Site;
    let contained = this.known.get(site);
    if (contained === undefined) {
      const name = site.frame().class;
      this.known.set(site, (contained = this.included.test(name) && !this.excluded?.test(name)));
    }
    return contained;
  }
}
