/** A JVM that a checked program has started under `--children`. To its parent it must look like `java`. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { signalStatus } from '../exit-status.js';
import { Member } from '../group/member.js';
import { RunGroup } from '../group/run-group.js';
import { jdkOfLauncher } from '../launch/jdk.js';
import { splitLaunchLine } from '../options/launch-line.js';
import type { Variation } from '../run/execute.js';
import { flagsThatRepeat } from '../run/settings.js';
import { Supervisor } from '../run/supervisor.js';
import { UserError } from '../user-error.js';
import { runCommand } from './run.js';

/** With one of these, `java` prints something and runs no program. */
const QUERY = /^(?:--?(?:version|help|h|\?)|-X|-d|--(?:dry-run|list-modules|describe-module.*))$/;
/** The status of a `java` that cannot launch its program. */
const LAUNCH_FAILED = 1;

async function runUnchecked(java: string, words: readonly string[]): Promise<number> {
  const child = spawn(java, words, { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  const [code, signal] = await once(child, 'exit');
  return code ?? signalStatus(signal);
}

/** A parent that ends its child expects it to run its shutdown hooks. The leader waits for none. */
function passingSignals(group: RunGroup): Variation {
  let supervisor: Supervisor | undefined;
  return {
    jobRunner: (job, observer, stop) =>
      (supervisor = new Supervisor({ ...job, passesSignals: true }, observer, stop)),
    takesSignal: (signal) => !group.isStopping && supervisor?.passOn(signal) === true,
  };
}

/** Returns undefined if the line names no program. */
function runChecked(
  member: Member,
  java: string,
  words: readonly string[],
): Promise<number> | undefined {
  const line = splitLaunchLine(words, []);
  if (line.target === undefined || line.ownOptions.some((each) => QUERY.test(each)))
    return undefined;
  if (line.ownOptions.length > 0) throw new UserError(`${line.ownOptions[0]} is not supported`);
  const inherited = member.optionsFrom(member.group.terms.options);
  // The parent sees how long its child takes, and may count on one that sleeps being alive.
  const options = {
    ...inherited,
    jdk: jdkOfLauncher(java) ?? inherited.jdk,
    clock: 'real' as const,
  };
  const variation = member.variation((usual) => ({
    ...usual,
    build: member.mark,
    repeatArguments: ['run', ...flagsThatRepeat(options), ...words],
  }));
  return runCommand(line, options, ['run', ...words], {
    ...variation,
    ...passingSignals(member.group),
  });
}

/** What racecheck refuses goes to the real `java`, so that the parent gets that one's answer. */
async function fallBack(
  member: Member,
  refusal: UserError,
  run: () => Promise<number>,
): Promise<number> {
  member.refuse(refusal);
  const status = await run();
  if (status === LAUNCH_FAILED) {
    member.record({ kind: 'no-program' });
    member.warn(`a child JVM was left to java, where it failed too: ${refusal.message}`);
  }
  return status;
}

/** Returns the child's own exit status. */
export async function childCommand([
  group,
  id,
  java,
  ...words
]: readonly string[]): Promise<number> {
  const member = new Member(RunGroup.open(group), id);
  try {
    const checked = runChecked(member, java, words);
    if (checked !== undefined) return await checked;
  } catch (error) {
    if (error instanceof UserError) return fallBack(member, error, () => runUnchecked(java, words));
    member.refuse(error);
    throw error;
  }
  member.record({ kind: 'no-program' });
  return runUnchecked(java, words);
}
