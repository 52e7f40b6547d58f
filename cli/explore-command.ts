/** `racecheck explore`, and `racecheck test --explore`: how a search departs from a run. */
import type { Variation } from './run-command.js';
import { plansFor, type SearchOptions } from './search-options.js';
import { SearchTeam } from './search-team.js';

export function searchVariation(options: SearchOptions): Variation {
  const plans = plansFor(options);
  return {
    crew: (job, observer, stop) =>
      new SearchTeam(job, plans, options.shard?.join('/'), observer, stop),
  };
}
