/** The explorer's entry point: a search of a program, or of each test of a suite. */
import type { EmptyScope } from '../instrumentation/filters/scope.js';
import { FileMappings } from '../vm/os/file-mappings.js';
import { Outside } from '../vm/os/outside/outside.js';
import { FileChanges } from '../vm/os/undo/file-changes.js';
import { flushOutput, type ProgramEnd } from '../vm/run-program.js';
import { RepeatableProgram } from '../vm/search/repeatable-program.js';
import { FilesAreShared } from '../vm/search/unrepeatable.js';
import { LooseFollower } from './followers.js';
import { type SearchMethod, searchMethod } from './method.js';
import type { SearchPlan } from './plan.js';
import type { RunnerSettings } from './runner.js';
import { Search, type SearchEnd, type SearchObserver } from './search.js';
import { SuiteSearch } from './tests/suite-search.js';

export interface SearchResult extends SearchEnd {
  /** It stopped before it changed a file that the other jobs see. */
  readonly needsOneJob?: boolean;
  readonly emptyScope?: EmptyScope;
  /** Over all its schedules. */
  readonly sharedVariables?: number;
}

const LEAST_MILLIS_FOR_FILES = 5000;
const NO_WHOLE_SCHEDULE: ProgramEnd = {
  outcome: 'error',
  message: 'no schedule ended within the budget: raise --budget, if the program does end',
  place: null,
};

/** The last schedule may have been cut short or undone. The files are to be left as a whole one leaves them. */
function leaveFiles({ runner, subject, end }: Search, startedAt: number): void {
  const { vm } = runner;
  vm.service(FileMappings).flushAll();
  if (!vm.service(FileChanges).hasChanged || end.outcome === 'stopped' || end.outcome === 'error')
    return;
  const now = performance.now();
  const settings = { maxDelayMillis: 0, tailSeed: 0, watchesLastThread: false };
  const deadline = now + Math.max(LEAST_MILLIS_FOR_FILES, now - startedAt);
  runner.run(subject, new LooseFollower([]), settings, { deadline });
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
  const startedAt = performance.now();
  const coverage = method.carryOut(search);
  search.conclude();
  leaveFiles(search, startedAt);
  const { shortfall, hasWhole } = search.time;
  if (!hasWhole && !search.isOver) return { end: NO_WHOLE_SCHEDULE, coverage, endsSearch: true };
  if (shortfall !== undefined) runner.host.warn(shortfall);
  return { end: search.end, coverage, endsSearch: search.isOver };
}

export function explore(
  settings: RunnerSettings,
  plan: SearchPlan,
  observer: SearchObserver,
): SearchResult {
  const method = searchMethod(settings, plan);
  const { vm } = method.runner;
  let end: SearchEnd;
  try {
    end = plan.tests
      ? new SuiteSearch(method, plan, observer).run()
      : searchProgram(method, plan, observer);
  } catch (error) {
    if (!(error instanceof FilesAreShared)) throw error;
    vm.service(Outside).finish();
    return {
      end: { outcome: 'exited', exitCode: 0 },
      coverage: 'sample',
      endsSearch: false,
      needsOneJob: true,
    };
  }
  flushOutput(vm);
  const { scope, sharedVariables } = vm.pipeline;
  return { ...end, emptyScope: scope?.emptiness, sharedVariables: sharedVariables?.count };
}
