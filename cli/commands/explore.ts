/** `racecheck explore`, and a search of tests: how a search departs from a run. */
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

/** Where only marked tests are searched, jobs and shards have split the classes, as in a run. */
export function testSearchVariation(options: SearchOptions, tests: SearchPlan['tests']): Variation {
  if (tests === undefined) return {};
  return searchVariation(
    tests === 'all' ? options : { ...options, jobs: 1, shard: undefined },
    tests,
  );
}
