/** The explorer's entry point: a search of a program, or of each test of a suite. */
import type { EmptyScope } from '../instrumentation/filters/scope.js';
import { flushOutput } from '../vm/run-program.js';
import { RepeatableProgram } from '../vm/search/repeatable-program.js';
import { type SearchMethod, searchMethod } from './method.js';
import type { SearchPlan } from './plan.js';
import type { RunnerSettings } from './runner.js';
import { Search, type SearchEnd, type SearchObserver } from './search.js';
import { SuiteSearch } from './tests/suite-search.js';

export interface SearchResult extends SearchEnd {
  readonly emptyScope?: EmptyScope;
  /** Over all its schedules. */
  readonly sharedVariables?: number;
}

function searchProgram(
  method: SearchMethod,
  plan: SearchPlan,
  observer: SearchObserver,
): SearchEnd {
  const { runner } = method;
  const program = new RepeatableProgram(runner.vm);
  const search = new Search(runner, program, plan, observer);
  const earlyEnd = program.start();
  if (earlyEnd !== undefined) return { end: earlyEnd, coverage: 'sample', endsSearch: true };
  const coverage = method.carryOut(search);
  const { shortfall } = search.time;
  if (shortfall !== undefined) runner.host.warn(shortfall);
  return { end: search.end, coverage, endsSearch: search.isOver };
}

export function explore(
  settings: RunnerSettings,
  plan: SearchPlan,
  observer: SearchObserver,
): SearchResult {
  const method = searchMethod(settings, plan.strategy);
  const { vm } = method.runner;
  const end = plan.tests
    ? new SuiteSearch(method, plan, observer).run()
    : searchProgram(method, plan, observer);
  flushOutput(vm);
  const { scope, sharedVariables } = vm.pipeline;
  return { ...end, emptyScope: scope?.emptiness, sharedVariables: sharedVariables?.count };
}
