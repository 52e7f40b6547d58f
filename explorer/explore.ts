/** The explorer's entry points: a search, and the replay of one of its schedules. */
import type { Finding, Schedule } from '../detectors/findings.js';
import { hybrid } from '../detectors/hybrid.js';
import { LockOrder } from '../detectors/lock-order/lock-order.js';
import type { EmptyScope } from '../instrumentation/filters/scope.js';
import { flushOutput, type ProgramEnd } from '../vm/run-program.js';
import { ModelChecker } from './exhaustive/model-checker.js';
import { ExactFollower } from './followers.js';
import type { Coverage, SearchPlan } from './plan.js';
import { Runner, type RunnerSettings } from './runner.js';
import { Sampling } from './sampling.js';
import { Search, type SearchObserver } from './search.js';

/** `hybrid` and `lock-order` point out where to look, whether or not their findings are wanted. */
function withScouts(settings: RunnerSettings): RunnerSettings {
  const lockOrder = settings.lockOrder ?? new LockOrder();
  const scouts = [hybrid, lockOrder.definition].filter(
    (each) => !settings.detectors.includes(each),
  );
  return { ...settings, lockOrder, scouts };
}

export interface SearchResult {
  readonly end: ProgramEnd;
  readonly coverage: Coverage;
  /** It stopped at a finding or an error, and so should the other jobs. */
  readonly endsSearch: boolean;
  readonly emptyScope?: EmptyScope;
  /** Over all its schedules. */
  readonly sharedVariables?: number;
}

export function explore(
  settings: RunnerSettings,
  plan: SearchPlan,
  observer: SearchObserver,
): SearchResult {
  const checker = plan.strategy === 'exhaustive' ? new ModelChecker() : undefined;
  const runner = new Runner(
    checker ? { ...settings, scouts: [checker.history.definition] } : withScouts(settings),
  );
  const search = new Search(runner, plan, observer);
  const earlyEnd = runner.program.start();
  if (earlyEnd !== undefined) return { end: earlyEnd, coverage: 'sample', endsSearch: true };
  const coverage = checker?.run(search) ?? new Sampling(search).run();
  flushOutput(runner.program.vm);
  const { scope, sharedVariables } = runner.program.vm.pipeline;
  return {
    end: search.end,
    coverage,
    endsSearch: search.isOver,
    emptyScope: scope?.emptiness,
    sharedVariables: sharedVariables?.count,
  };
}

export interface Replay {
  readonly end: ProgramEnd;
  readonly findings: readonly Finding[];
  /** Where the program left the schedule, in a clause. */
  readonly divergence: string | undefined;
}

export function replay(
  settings: RunnerSettings,
  schedule: Pick<Schedule, 'number' | 'strategy' | 'script'>,
): Replay {
  const { entries, chores, racyAccesses, maxDelayMillis, tailSeed, watchesLastThread } =
    schedule.script;
  const runner = new Runner({ ...settings, showsOutput: true });
  const { program } = runner;
  const earlyEnd = program.start();
  if (earlyEnd !== undefined) return { end: earlyEnd, findings: [], divergence: undefined };
  for (const round of chores) program.doChores(round);
  program.setRacyAccesses(racyAccesses);
  const follower = new ExactFollower(entries);
  const execution = runner.run(follower, { maxDelayMillis, tailSeed, watchesLastThread });
  flushOutput(program.vm);
  const { number, strategy } = schedule;
  return {
    end: execution.end as ProgramEnd,
    findings: execution.findings.map((finding) => {
      return { ...finding, schedule: execution.scheduleOf(finding, { number, strategy }) };
    }),
    divergence: follower.whereDiverged(),
  };
}
