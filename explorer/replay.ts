/** Runs one schedule of a search again. */
import type { Finding, Schedule, ScriptEntry } from '../detectors/findings.js';
import type { TestMark } from '../instrumentation/events/test-mark.js';
import { flushOutput, type ProgramEnd } from '../vm/run-program.js';
import type { Repeatable } from '../vm/search/repeatable.js';
import { RepeatableProgram } from '../vm/search/repeatable-program.js';
import type { RepeatableTest } from '../vm/search/tests/repeatable-test.js';
import { ExactFollower } from './followers.js';
import { Runner, type RunnerSettings } from './runner.js';
import { Suite } from './tests/suite.js';

type Recorded = Pick<Schedule, 'number' | 'strategy' | 'script'>;

export interface Replay {
  readonly end: ProgramEnd;
  readonly findings: readonly Finding[];
  /** Where the program left the schedule, in a clause. */
  readonly divergence: string | undefined;
}

/** Thrown through the suite's run, whose later tests are of no interest. */
class Replayed {
  constructor(readonly replay: Replay) {}
}

function follow(
  runner: Runner,
  subject: Repeatable,
  { number, strategy, script }: Recorded,
): Replay {
  const { entries, chores, racyAccesses, ...settings } = script;
  for (const round of chores) subject.doChores(round);
  subject.setRacyAccesses(racyAccesses);
  const follower = new ExactFollower(entries);
  const execution = runner.run(subject, follower, settings);
  return {
    end: execution.end as ProgramEnd,
    findings: execution.findings.map((finding) => {
      return { ...finding, schedule: execution.scheduleOf(finding, { number, strategy }) };
    }),
    divergence: follower.whereDiverged(),
  };
}

function replayProgram(runner: Runner, recorded: Recorded): Replay {
  const program = new RepeatableProgram(runner.vm);
  const earlyEnd = program.start();
  if (earlyEnd !== undefined) return { end: earlyEnd, findings: [], divergence: undefined };
  return follow(runner, program, recorded);
}

/** Under another runner, or without the tests before it, a test's threads have other numbers. */
function renumbered(entries: readonly ScriptEntry[], then: TestMark, now: TestMark): ScriptEntry[] {
  const shift = now.newestThread - then.newestThread;
  return entries.map(([kind, threadId, ...rest]) => {
    return [kind, threadId === then.testThread ? now.testThread : threadId + shift, ...rest];
  });
}

function replayTest(runner: Runner, recorded: Recorded, mark: TestMark): Replay {
  const reached = (test: RepeatableTest): void => {
    if (test.mark.name !== mark.name || test.mark.occurrence !== mark.occurrence) return;
    const entries = renumbered(recorded.script.entries, mark, test.mark);
    suite.within(test, () => {
      runner.host.showOutput(true);
      throw new Replayed(
        follow(runner, test, { ...recorded, script: { ...recorded.script, entries } }),
      );
    });
  };
  const suite = new Suite(runner, { isHeard: false, reached });
  try {
    const divergence = `before its first move: no second thread acts in ${mark.name}`;
    return { end: suite.run(), findings: [], divergence };
  } catch (error) {
    if (error instanceof Replayed) return error.replay;
    throw error;
  }
}

function replaySuite(runner: Runner): Replay {
  const findings = new Map<string, Finding>();
  const found = (finding: Finding): void => void findings.set(finding.id, finding);
  const end = new Suite(runner, { isHeard: true, found }).run();
  return { end, findings: [...findings.values()], divergence: undefined };
}

function replayIn(runner: Runner, recorded: Recorded): Replay {
  const { within } = recorded.script;
  if (within === undefined) return replayProgram(runner, recorded);
  return within === 'suite' ? replaySuite(runner) : replayTest(runner, recorded, within);
}

export function replay(settings: RunnerSettings, recorded: Recorded): Replay {
  const dropsRepeats = recorded.script.within !== undefined;
  const runner = new Runner({ ...settings, showsOutput: true, dropsRepeats });
  const result = replayIn(runner, recorded);
  flushOutput(runner.vm);
  return result;
}
