/** `bin/java`: one JVM of a build's tests. All of them share a store and their reports. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { combinedReport } from '../../reports/combine-runs.js';
import type { RunReport } from '../../reports/run-report.js';
import { ExitStatus } from '../exit-status.js';
import { Renderer } from '../files/formats.js';
import { publishReports, writeReports } from '../files/publish.js';
import { writeReportFile } from '../files/report-file.js';
import { HOME } from '../installation.js';
import { findBuildRoot, findBuildTool } from '../launch/build-tool.js';
import { findJdk, jdkTool } from '../launch/jdk.js';
import type { LaunchLine } from '../options/launch-line.js';
import { readProjectSettings } from '../options/project-settings.js';
import type { RunOptions } from '../options/run-options.js';
import { printNote } from '../terminal.js';
import { UserError } from '../user-error.js';
import { runCommand } from './run.js';
import { withStore } from './stored-runs.js';

export const JAVA_LAUNCHER = path.join(HOME, 'bin', 'java');
const DEFAULT_REPORT = 'report.html';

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

/** Build tools ask before they start a JVM. The answer is that of the JDK whose library will run. */
export function printJavaVersion(option: string): number {
  restoreJavaHome(findBuildTool().jdkHome);
  const jdk = findJdk(readProjectSettings(findBuildRoot()).get('jdk') as string | undefined);
  const { status } = spawnSync(jdkTool(jdk, 'java'), [option], { stdio: 'inherit' });
  return status ?? ExitStatus.couldNotCheck;
}

export function javaCommand(
  line: LaunchLine,
  given: RunOptions,
  typed: readonly string[],
  hasDefaultStore: boolean,
): Promise<number> {
  if (given.trace !== undefined)
    throw new UserError(
      `each JVM of a build would overwrite ${given.trace}; use racecheck test --trace`,
    );
  const { mark, jdkHome } = findBuildTool();
  restoreJavaHome(jdkHome);
  // `bin/racecheck.gradle` looks for this file, as proof that its tests came here.
  if (process.env.RACECHECK_STARTED) writeReportFile(process.env.RACECHECK_STARTED, '');
  const root = findBuildRoot();
  const db = hasDefaultStore ? path.join(root, given.db) : given.db;
  const options = { ...given, db, html: given.html ?? path.join(path.dirname(db), DEFAULT_REPORT) };
  return runCommand(line, options, typed, {
    settings: (usual) => ({
      ...usual,
      build: mark,
      workingDirectory: root,
      // The real target is the tool's own temporary file.
      target: `tests of ${path.relative(root, process.cwd()) || path.basename(root)}`,
    }),
    publish: (report) => publishBuild(report, mark.id, options),
  });
}
