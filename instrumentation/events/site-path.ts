import type { Place, Site } from './place.js';

/** Sites that follow one another down the tree of places, as those of inlined calls do. */
export class SitePath {
  private lastStart: Place | null = null;
  private lastEnd: Place | null = null;

  constructor(private readonly sites: readonly Site[]) {}

  /** Where the path leads from `start`. */
  from(start: Place): Place {
    return start === this.lastStart ? (this.lastEnd as Place) : this.follow(start);
  }

  private follow(start: Place): Place {
    let place = start;
    for (let index = 0; index < this.sites.length; index++) place = place.child(this.sites[index]);
    this.lastStart = start;
    return (this.lastEnd = place);
  }
}
