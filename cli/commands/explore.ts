/** `racecheck explore`, and `racecheck test --explore`: how a search departs from a run. */
import type { SearchPlan } from '../../explorer/plan.js';
import { plansFor, type SearchOptions } from '../options/search-options.js';
import type { Variation } from '../run/execute.js';
import { SearchTeam } from '../run/search-team.js';

export function searchVariation(options: SearchOptions, tests?: SearchPlan['tests']): Variation {
  const plans = plansFor(options, tests);
  return {
    jobRunner: (job, observer, stop) =>
      new SearchTeam(job, plans, options.shard?.join('/'), observer, stop),
  };
}
