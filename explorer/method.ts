/** How schedules are chosen: by the model checker, or at random. */
import { AccessHistory } from './exhaustive/access-history.js';
import { ModelChecker } from './exhaustive/model-checker.js';
import type { Coverage, SearchPlan } from './plan.js';
import { Runner, type RunnerSettings } from './runner.js';
import { Sampling } from './sampling.js';
import { samplingScouts } from './scouts.js';
import type { Search } from './search.js';

export interface SearchMethod {
  /** It has the scouts that the method needs. */
  readonly runner: Runner;
  carryOut(search: Search): Coverage;
}

export function searchMethod(
  settings: RunnerSettings,
  { strategy, tests }: SearchPlan,
): SearchMethod {
  if (strategy !== 'exhaustive') {
    const scouting = samplingScouts(settings.detectors, settings.lockOrder);
    const runner = new Runner({ ...settings, ...scouting, dropsRepeats: tests !== undefined });
    return { runner, carryOut: (search) => new Sampling(search).run() };
  }
  const history = new AccessHistory();
  const runner = new Runner({ ...settings, scouts: [history.definition] });
  return { runner, carryOut: (search) => new ModelChecker(history).run(search) };
}
