/** Judges a build that has ended, by what its tool and its JVMs wrote to the journal. */
import type { Ending, Extent } from '../../reports/run-report.js';
import { type Entry, entriesOf } from '../group/journal.js';
import { errorAmong, gapsAmong, type MemberState } from '../group/roll-call.js';
import type { Tool } from './tool.js';

const FAILED: Ending = { outcome: 'exited', exitCode: 1 };
const PASSED: Ending = { outcome: 'exited', exitCode: 0 };

export interface EndedBuild {
  readonly tool: Tool;
  readonly toolStatus: number;
  readonly entries: readonly Entry[];
  readonly members: readonly MemberState[];
}

function error(message: string): Ending {
  return { outcome: 'error', message, details: [] };
}

/** Empty if the tool did not count them, as an old Gradle does not. */
export function testCounts({ entries }: EndedBuild): Omit<Extent, 'jvms'> {
  const results = entriesOf(entries, 'tests-ran');
  if (results.length === 0) return {};
  return {
    tests: results.reduce((sum, { run }) => sum + run, 0),
    failedTests: results.reduce((sum, { failed }) => sum + failed, 0),
  };
}

function tasksThatRanTests({ entries }: EndedBuild): string[] {
  return entriesOf(entries, 'tests-ran').flatMap(({ task, run }) => (run > 0 ? task : []));
}

/** The parts of the build that have tests, and were not checked to their end. */
export function gapsOf(build: EndedBuild): string[] {
  const { entries, members } = build;
  const cutShort = members.filter(({ outcome }) => outcome.kind !== 'checked');
  const accounted = [...tasksThatRanTests(build), ...cutShort.map(({ task }) => task)];
  const skipped = entriesOf(entries, 'tests-skipped').map(({ task }) => task);
  const due = entriesOf(entries, 'tests-due').map(({ task }) => task);
  const idle = [...new Set([...due, ...skipped])].filter((task) => !accounted.includes(task));
  const reason = (task: string): string =>
    skipped.includes(task) ? 'whose tests the build skips' : 'where no test ran';
  return [...idle.map((task) => `${task}, ${reason(task)}`), ...gapsAmong(members)];
}

function hasFailed(build: EndedBuild): boolean {
  const ends = entriesOf(build.entries, 'build-ended');
  return (
    build.toolStatus !== 0 ||
    ends.some(({ succeeded }) => !succeeded) ||
    Boolean(testCounts(build).failedTests)
  );
}

/** Why the build is no check, though none of its JVMs met an error. */
function faultOf(build: EndedBuild): string | undefined {
  const { tool, entries, members } = build;
  const jvms = members.filter(({ task }) => task !== undefined);
  const outside = tasksThatRanTests(build).find((task) => !jvms.some((jvm) => jvm.task === task));
  if (outside !== undefined) return `the tests of ${outside} did not run under racecheck`;
  if (hasFailed(build))
    return jvms.length === 0
      ? 'no JVM was checked: the build failed before any test ran'
      : undefined;
  if (jvms.length === 0)
    return `no JVM was checked: the build ran no test; try "racecheck ${tool.command} test"`;
  if (tool.hidesFailure && entriesOf(entries, 'build-ended').length === 0)
    return `${tool.name} did not say how the build ended`;
  const killed = jvms.find(({ outcome }) =>
    ['killed', 'stopped', 'running'].includes(outcome.kind),
  );
  if (killed !== undefined) return `${killed.name} was not checked to its end`;
  return testCounts(build).tests === 0 ? 'the build started a JVM, but ran no test' : undefined;
}

export function endingOf(build: EndedBuild): Ending {
  const fault = faultOf(build);
  const isCutShort = build.members.some(
    ({ task, outcome }) => task && outcome.kind === 'cut-short',
  );
  const usual = hasFailed(build) || isCutShort ? FAILED : PASSED;
  return errorAmong(build.members) ?? (fault === undefined ? usual : error(fault));
}
