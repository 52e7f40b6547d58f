/** `racecheck run`: one execution of a program, checked and recorded. */
import fs from 'node:fs';
import { systemReason } from '../../instrumentation/system-reason.js';
import type { LaunchOptions, Target } from '../../vm/launch-options.js';
import { readKnownFindings } from '../files/known-findings.js';
import { checkReportFiles, inputsNamedIn } from '../files/publish.js';
import { leadingChildren } from '../group/children.js';
import { searchedEntries } from '../launch/class-path.js';
import { findJdk } from '../launch/jdk.js';
import { findMainJar } from '../launch/main-jar.js';
import { resolveTarget } from '../launch/target.js';
import type { LaunchLine } from '../options/launch-line.js';
import { moduleProperties } from '../options/module-options.js';
import type { RunOptions } from '../options/run-options.js';
import { checksFor, conclude, execute, type Variation } from '../run/execute.js';
import { RunLog, terminalAudience } from '../run/run-log.js';
import { runSettingsOf } from '../run/settings.js';
import { stopReason, watchStopRequests } from '../run/stop-requests.js';
import { UserError } from '../user-error.js';

const ESCAPE_WARNING = '--filter escape keeps the first race, but may lose later ones';

function launchFor(
  target: Target,
  jdkHome: string,
  line: LaunchLine,
  options: RunOptions,
): LaunchOptions {
  const { java } = line;
  return {
    jdkHome,
    target,
    programArguments: line.programArguments,
    properties: Object.fromEntries(java.properties),
    assertionSwitches: java.assertionSwitches,
    agents: options.agents ? java.agents : [],
    bootClassPath: java.bootClassPath,
    addOpens: java.addOpens,
    addExports: java.addExports,
    addModules: java.addModules,
    ...(java.modules.size > 0 && { moduleProperties: moduleProperties(java.modules, jdkHome) }),
    enablePreview: java.enablePreview,
    verify: java.verify,
    maxHeapBytes: java.maxHeapBytes,
    stackBytes: java.stackBytes,
    seed: options.seed,
    edition: options.edition,
    order: options.order,
    clock: options.clock,
    compileThreshold: options.compile ? options.compileThreshold : Infinity,
    dumpCompiledTo: options.dumpCompiled,
  };
}

function inputsOf({ typedOptions, java }: LaunchLine): string[] {
  const argumentFiles = typedOptions.flatMap((word) => /^@(.+)/.exec(word)?.[1] ?? []);
  return [...argumentFiles, ...searchedEntries(java)];
}

function makeDumpFolder(folder: string): void {
  try {
    fs.mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new UserError(`cannot make the folder ${folder}: ${systemReason(error)}`);
  }
}

/** Refuses what would go wrong only once the program has run. */
export function checkOutputs(
  line: LaunchLine & { readonly target: string },
  options: RunOptions,
): void {
  checkReportFiles(options, [line.target, ...inputsNamedIn(options), ...inputsOf(line)]);
  if (options.dumpCompiled !== undefined) makeDumpFolder(options.dumpCompiled);
}

/** `typed` is the whole command line after `racecheck`. Returns the exit status. */
export async function runCommand(
  line: LaunchLine,
  options: RunOptions,
  typed: readonly string[],
  given: Variation = {},
): Promise<number> {
  if (!line.target) {
    throw new UserError('name what to run: app.jar, -cp PATH MainClass, or Main.java');
  }
  const known = readKnownFindings(options);
  checkOutputs({ ...line, target: line.target }, options);
  const audience = given.audience ?? terminalAudience();
  if (options.filter.includes('escape')) audience.warned(ESCAPE_WARNING);
  line.java.skipped.forEach((message) => audience.warned(message));
  const jdkHome = findJdk(options.jdk);
  const settings = runSettingsOf(
    { typed, line: { ...line, target: line.target }, options },
    jdkHome,
    findMainJar(line.target, line.java),
  );
  const checks = checksFor(options, settings);
  const stop = watchStopRequests(options.timeout, given.takesSignal);
  const leads = options.children === true && given.group === undefined;
  const variation = leads ? leadingChildren(given, settings, options, stop) : given;
  const log = new RunLog(options.db, variation.settings?.(settings) ?? settings, known, audience);
  const target = await resolveTarget(line.target, line.java, jdkHome, stop).catch((error) => {
    // A stop request kills javac, which is no fault in the source.
    if (!stop.aborted) throw error;
  });
  if (!target || stop.aborted) {
    return conclude(log, { ending: stopReason(stop), counts: undefined }, options, variation);
  }
  const childGroup = options.children ? variation.group : undefined;
  const job = { ...checks, launch: launchFor(target, jdkHome, line, options), known, childGroup };
  return execute(job, log, options, stop, variation);
}
