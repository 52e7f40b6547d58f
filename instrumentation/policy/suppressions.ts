/**
 * Which accesses the user's suppressions match. That depends on an access's stack alone, so it is
 * decided once for each place, before the access is checked.
 */
import { entryOf } from '../entry-of.js';
import { type Place, RuleMatch, type Site } from '../events/place.js';

export interface AccessRules {
  suppresses(place: Place): boolean;
  /** A quick test: no place is suppressed unless this holds for one of its sites. */
  mentions(site: Site): boolean;
}

export class Suppressions {
  private readonly mentioned = new Map<Site, boolean>();

  constructor(private readonly rules: AccessRules) {}

  mentions(site: Site): boolean {
    return entryOf(this.mentioned, site, () => this.rules.mentions(site));
  }

  /** From here on, `place.isSuppressed` holds the answer. */
  decide(place: Place): void {
    if (place.ruleMatch !== RuleMatch.Unknown) return;
    const unknown = [];
    let caller: Place | null = place;
    for (; caller?.ruleMatch === RuleMatch.Unknown; caller = caller.parent) unknown.push(caller);
    for (const each of unknown.reverse()) each.ruleMatch = this.matchOf(each);
  }

  private matchOf(place: Place): RuleMatch {
    const { parent, site } = place;
    if (parent === null || site === null) return RuleMatch.None;
    if (parent.ruleMatch === RuleMatch.None && !this.mentions(site)) return RuleMatch.None;
    return this.rules.suppresses(place) ? RuleMatch.Suppressed : RuleMatch.Mentioned;
  }
}
