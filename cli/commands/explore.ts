/** `racecheck explore`, and `racecheck test --explore`: how a search departs from a run. */
import { plansFor, type SearchOptions } from '../options/search-options.js';
import type { Variation } from '../run/execute.js';
import { SearchTeam } from '../run/search-team.js';

export function searchVariation(options: SearchOptions): Variation {
  const plans = plansFor(options);
  return {
    jobRunner: (job, observer, stop) =>
      new SearchTeam(job, plans, options.shard?.join('/'), observer, stop),
  };
}
