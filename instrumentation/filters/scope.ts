/** `--include` and `--exclude`: whose accesses are checked. JDK code counts as its caller. */
import type { Place, Site } from '../events/place.js';

/** A pattern names classes, with `*` for anything. It also covers what is nested in its matches. */
export function matcher(patterns: readonly string[]): RegExp {
  const choices = patterns.map((pattern) =>
    pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*'),
  );
  return new RegExp(`^(?:${choices.join('|')})(?:$|[.$])`);
}

/** Why no access at all was checked. */
export type EmptyScope = 'nothing-included' | 'all-excluded';

export class Scope {
  private readonly included: RegExp;
  private readonly excluded: RegExp | null;
  private readonly known = new WeakMap<Site, boolean>();
  private hasIncluded: boolean;
  private hasContained = false;
  private hasExcluded = false;

  constructor(include: readonly string[], exclude: readonly string[]) {
    this.included = matcher(include.length > 0 ? include : ['*']);
    this.hasIncluded = include.length === 0;
    this.excluded = exclude.length > 0 ? matcher(exclude) : null;
  }

  contains(place: Place): boolean {
    const site = place.blamed.site as Site;
    let contained = this.known.get(site);
    if (contained === undefined)
      this.known.set(site, (contained = this.admits(site.frame().class)));
    return contained;
  }

  /** Of all the accesses that it has been asked about. */
  get emptiness(): EmptyScope | undefined {
    if (!this.hasIncluded) return 'nothing-included';
    return this.hasExcluded && !this.hasContained ? 'all-excluded' : undefined;
  }

  private admits(className: string): boolean {
    if (!this.included.test(className)) return false;
    const isExcluded = this.excluded?.test(className) === true;
    this.hasIncluded = true;
    this.hasExcluded ||= isExcluded;
    this.hasContained ||= !isExcluded;
    return !isExcluded;
  }
}
