/** `bin/java`: one JVM of a build's tests. All of them share a store and their reports. */
import type { Command } from 'commander';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { combinedReport } from '../../reports/combine-runs.js';
import type { RunReport, RunSettings } from '../../reports/run-report.js';
import { type TestJvm, testJvmOf } from '../build-tools/test-jvm.js';
import { ExitStatus } from '../exit-status.js';
import { Renderer } from '../files/formats.js';
import { buildReportFile, publishReports, writeReports } from '../files/publish.js';
import { writeReportFile } from '../files/report-file.js';
import { Member } from '../group/member.js';
import { RunGroup, type Terms } from '../group/run-group.js';
import { HOME } from '../installation.js';
import { findBuildRoot, findBuildTool } from '../launch/build-tool.js';
import { findJdk, jdkOfLauncher, jdkTool } from '../launch/jdk.js';
import { hasMarksInFolders } from '../launch/marked-tests.js';
import { type LaunchLine, splitFor } from '../options/launch-line.js';
import { applyProjectSettings, readProjectSettings } from '../options/project-settings.js';
import type { RunOptions } from '../options/run-options.js';
import { refuseSplitBuild, testSearchOf } from '../options/test-search.js';
import type { Variation } from '../run/execute.js';
import { flagsThatRepeat } from '../run/settings.js';
import { printNote } from '../terminal.js';
import { UserError } from '../user-error.js';
import { testSearchVariation } from './explore.js';
import { runCommand } from './run.js';
import { withStore } from './stored-runs.js';

/** Surefire points `JAVA_HOME` at the folder above `bin/java`, which is no JDK. */
function restoreJavaHome(jdkHome: string | undefined): void {
  const named = process.env.JAVA_HOME;
  const isOurs = named && fs.existsSync(named) && fs.realpathSync(named) === HOME;
  if (named && !isOurs) return;
  if (jdkHome === undefined) delete process.env.JAVA_HOME;
  else process.env.JAVA_HOME = jdkHome;
}

/** Forks end at the same time, so each writes again until it has written the store's last state. */
async function publishBuild(own: RunReport, id: string, options: RunOptions): Promise<boolean> {
  if (own.number === undefined) return publishReports(own, options);
  await publishReports(own, {});
  let written: RunReport[] = [];
  for (;;) {
    const runs = withStore(options.db, (store) => store.readBuild(id));
    if (isDeepStrictEqual(runs, written)) break;
    if (!(await writeReports(new Renderer(combinedReport(runs)), options))) return false;
    written = runs;
  }
  printNote(`the report of the build is ${path.resolve(options.html as string)}`);
  return true;
}

/** Gradle 9 learns a JVM's version by running this class, in a temporary folder that is named so. */
function isGradlesProbe({ target }: LaunchLine): boolean {
  return target === 'JavaProbe' && /^(?:tmp-)?jvm\d+probe$/.test(path.basename(process.cwd()));
}

/** Build tools ask before they start a JVM. The answer is that of the JDK whose library will run. */
function askJdk(words: readonly string[]): number {
  restoreJavaHome(findBuildTool().jdkHome);
  const jdk = findJdk(readProjectSettings(findBuildRoot()).get('jdk') as string | undefined);
  const { status } = spawnSync(jdkTool(jdk, 'java'), words, { stdio: 'inherit' });
  return status ?? ExitStatus.couldNotCheck;
}

/** The extension and the init script name the `java` that they replaced, such as a toolchain's. */
function withIntendedJdk(options: RunOptions): RunOptions {
  const { RACECHECK_JAVA: intended } = process.env;
  const jdkHome = intended ? jdkOfLauncher(intended) : undefined;
  restoreJavaHome(jdkHome ?? findBuildTool().jdkHome);
  return { ...options, jdk: options.jdk ?? jdkHome };
}

/** What lies in the module is named from there, so that an exported replay fits another checkout. */
function replayOf(
  { classPath, options: javaOptions }: TestJvm,
  options: RunOptions,
): RunSettings['testReplay'] {
  if (classPath.length === 0) return undefined;
  const folder = process.cwd();
  const entries = classPath.map((entry) =>
    entry.startsWith(folder + path.sep) ? path.relative(folder, entry) : entry,
  );
  return {
    folder,
    options: [...flagsThatRepeat(options), ...javaOptions, '-cp', entries.join(path.delimiter)],
  };
}

/** How a JVM of a build is searched, and what is stored of it. */
function inBuild(
  java: Command,
  line: LaunchLine,
  options: RunOptions,
  { build, root }: Pick<Terms, 'build' | 'root'>,
): Variation {
  const jvm = testJvmOf(line);
  refuseSplitBuild(java);
  const search = testSearchOf(java, () => hasMarksInFolders(jvm.classPath));
  line.java.skipped.push(...search.warnings);
  return {
    ...testSearchVariation(java.opts(), search.tests),
    settings: (usual) => ({
      ...usual,
      build,
      workingDirectory: root,
      // The real target is the tool's own temporary file.
      target: `tests of ${path.relative(root, process.cwd()) || path.basename(root)}`,
      testReplay: replayOf(jvm, options),
    }),
  };
}

/** With `-Djvm` or the init script alone, each JVM reports by itself, and fails for its findings. */
function runAlone(java: Command, line: LaunchLine, typed: readonly string[]): Promise<number> {
  const root = findBuildRoot();
  applyProjectSettings(java, readProjectSettings(root));
  const given = withIntendedJdk(java.opts());
  if (given.trace !== undefined)
    throw new UserError(
      `each JVM of a build would overwrite ${given.trace}; use racecheck test --trace`,
    );
  const { mark } = findBuildTool();
  const db = java.getOptionValueSource('db') === 'default' ? path.join(root, given.db) : given.db;
  const options = { ...given, db, html: given.html ?? buildReportFile(db) };
  return runCommand(line, options, typed, {
    ...inBuild(java, line, options, { build: mark, root }),
    publish: (report) => publishBuild(report, mark.id, options),
  });
}

/** A flag of this JVM comes first, then one of the whole build, then the module's settings. */
function runAsMember(
  member: Member,
  java: Command,
  line: LaunchLine,
  typed: readonly string[],
): Promise<number> {
  const { options: shared, flags, root } = member.group.terms;
  const settings = readProjectSettings(findBuildRoot());
  const flagged = Object.entries(shared).filter(([name]) => flags.includes(name));
  applyProjectSettings(java, new Map([...Object.entries(shared), ...settings, ...flagged]));
  for (const name of flags) java.setOptionValueWithSource(name, java.getOptionValue(name), 'cli');
  const options = member.optionsFrom(withIntendedJdk(java.opts()));
  const own = inBuild(java, line, options, { build: member.mark, root });
  return runCommand(line, options, typed, { ...own, ...member.variation(own.settings) });
}

/** `typed` is the command line after `racecheck`. Returns the exit status. */
export async function javaCommand(java: Command, typed: readonly string[]): Promise<number> {
  const { RACECHECK_GROUP: group, RACECHECK_TASK: task, RACECHECK_STARTED: proof } = process.env;
  const member = group ? new Member(RunGroup.open(group)) : undefined;
  try {
    const line = splitFor(java, typed.slice(1));
    const versionOption = line.ownOptions.find((option) => /^--?version$/.test(option));
    if (versionOption !== undefined) return askJdk([versionOption]);
    if (isGradlesProbe(line)) return askJdk(typed.slice(1));
    // `bin/racecheck.gradle` looks for this file, as proof that its tests came here.
    if (proof) writeReportFile(proof, '');
    member?.enrol(task);
    java.parse(line.ownOptions, { from: 'user' });
    return await (member ? runAsMember(member, java, line, typed) : runAlone(java, line, typed));
  } catch (error) {
    member?.enrol(task);
    member?.refuse(error);
    throw error;
  }
}
