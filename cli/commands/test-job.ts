/** One job of `racecheck test --jobs`. It stores its findings, and tells its leader how it is doing. */
import type { Ending } from '../../reports/run-report.js';
import { ExitStatus, exitStatusOf } from '../exit-status.js';
import { JobFiles } from '../group/job-files.js';
import { Member } from '../group/member.js';
import { RunGroup } from '../group/run-group.js';
import type { Variation } from '../run/execute.js';
import type { Audience } from '../run/run-log.js';
import { UserError } from '../user-error.js';
import type { Launcher } from './replay.js';

/** The runner's refusals of a run in which no test passed or failed. */
const NOTHING_RAN = /^(?:found no JUnit test or TestNG test to run|every test was skipped)/;
const NOT_STORED: Ending = {
  outcome: 'error',
  message: 'a job could not store its run',
  details: [],
};

function audienceFor(member: Member, files: JobFiles): Audience {
  return {
    found: ({ id }) => files.update({ found: [...(files.read().found ?? []), id] }),
    warned: (message) => member.warn(message),
    progressed: (progress) => files.update(progress),
  };
}

function finishFor(files: JobFiles): Variation['finish'] {
  return async (log, result) => {
    const { ending: own } = result;
    const idleReason =
      own.outcome === 'error' && NOTHING_RAN.test(own.message) ? own.message : undefined;
    const judged: Ending = idleReason ? { outcome: 'exited', exitCode: ExitStatus.success } : own;
    const report = log.finish({ ...result, ending: judged });
    const ending = report.number === undefined ? NOT_STORED : (report.ending ?? judged);
    files.update({ ending, idleReason, running: [] });
    return exitStatusOf(ending, [], []);
  };
}

export async function testJobCommand(
  [folder, number, ...typed]: readonly string[],
  launch: Launcher,
): Promise<number> {
  const member = new Member(RunGroup.open(folder));
  const files = new JobFiles(member.group, Number(number));
  const variation = {
    ...member.variation((usual) => ({ ...usual, build: member.mark })),
    audience: audienceFor(member, files),
    finish: finishFor(files),
  };
  try {
    return await launch(typed, member.optionsFrom(member.group.terms.options), variation);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    files.update({ ending: { outcome: 'error', message: error.message, details: error.details } });
    return ExitStatus.couldNotCheck;
  }
}
