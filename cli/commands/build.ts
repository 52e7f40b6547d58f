/** `racecheck mvn` and `racecheck gradle`: lead the group of a build's test JVMs. */
import type { Command } from 'commander';
import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { shellWords } from '../../reports/repeat-command.js';
import type { BuildMark } from '../../reports/run-report.js';
import { buildFolders, findTool, runTool, type Tool } from '../build-tools/tool.js';
import { endingOf, gapsOf, testCounts } from '../build-tools/verdict.js';
import { readKnownFindings } from '../files/known-findings.js';
import {
  buildReportFile,
  checkReportFiles,
  inputsNamedIn,
  publishReports,
} from '../files/publish.js';
import { announceGroup, memberRuns, withGaps } from '../group/leader.js';
import { rollCall } from '../group/roll-call.js';
import { RunGroup } from '../group/run-group.js';
import { JAVA_LAUNCHER } from '../installation.js';
import { findJdk } from '../launch/jdk.js';
import { splitBuildLine } from '../options/build-line.js';
import { applyProjectSettings, readProjectSettings } from '../options/project-settings.js';
import type { RunOptions } from '../options/run-options.js';
import { refuseSplitBuild, testSearchOf } from '../options/test-search.js';
import { RunLog } from '../run/run-log.js';
import { buildSettingsOf } from '../run/settings.js';
import { stopReason, watchStopRequests } from '../run/stop-requests.js';
import { printNote } from '../terminal.js';

/** The settings of the project that the arguments name override those of the working directory. */
function optionsOf(command: Command, tool: Tool, project: string): RunOptions & { html: string } {
  const top = buildFolders(tool, project).at(-1);
  applyProjectSettings(
    command,
    new Map([...readProjectSettings(), ...readProjectSettings(top, project)]),
  );
  refuseSplitBuild(command);
  // Each JVM decides for itself, but options that contradict each other need no build to tell.
  testSearchOf(command, () => false);
  const options: RunOptions = command.opts();
  // A JDK that is not there is refused now, and not once the project has been compiled.
  if (options.jdk !== undefined) findJdk(options.jdk);
  return { ...options, html: options.html ?? buildReportFile(options.db) };
}

function flagsOf(command: Command): string[] {
  return Object.keys(command.opts()).filter((name) => command.getOptionValueSource(name) === 'cli');
}

/** These are read by the Maven extension, the Gradle script and `bin/java`. */
function variablesFor(group: RunGroup): Record<string, string> {
  return {
    RACECHECK_GROUP: group.folder,
    RACECHECK_LAUNCHER: JAVA_LAUNCHER,
    RACECHECK_NODE: process.execPath,
  };
}

/** `typed` is the command line after `racecheck`. Returns the exit status. */
export async function buildCommand(
  tool: Tool,
  command: Command,
  typed: readonly string[],
): Promise<number> {
  const { ownOptions, toolWords } = splitBuildLine(typed.slice(1), command.options);
  command.parse(ownOptions, { from: 'user' });
  const project = path.resolve(tool.namedFolder(toolWords) ?? '.');
  const options = optionsOf(command, tool, project);
  const known = readKnownFindings(options);
  checkReportFiles(options, inputsNamedIn(options));
  const toolLine = [...findTool(tool, project), ...tool.argumentsFor(toolWords, project)];

  const mark: BuildMark = { id: randomUUID(), command: `racecheck ${shellWords(typed)}` };
  const settings = buildSettingsOf(typed, [tool.command, ...toolWords], options, mark);
  // It stores the build's own run only at the end, since `clean` may delete the store.
  const log = new RunLog(options.db, settings, known);
  const group = RunGroup.create(mark, options, flagsOf(command));
  const stop = watchStopRequests(options.timeout);
  stop.addEventListener('abort', () => group.stopMembers());
  const toolStatus = await runTool(toolLine, variablesFor(group), stop);

  const members = await rollCall(group, stop);
  const build = { tool, toolStatus, members, entries: group.journal.read() };
  const runs = memberRuns(group);
  const ending = stop.aborted ? stopReason(stop) : endingOf(build);
  const course = withGaps({ extent: { jvms: runs.length, ...testCounts(build) } }, gapsOf(build));
  const own = log.finish({ ending, counts: undefined, course });
  return announceGroup(group, own, runs, options, async (report) => {
    const isWritten = await publishReports(report, options);
    if (isWritten) printNote(`the report of the build is ${path.resolve(options.html)}`);
    return isWritten;
  });
}
