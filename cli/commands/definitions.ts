/** The commands and their help, on commander. */
import { Command, CommanderError, Option } from 'commander';
import { ExitStatus } from '../exit-status.js';
import { FILE_FORMATS, FORMATS } from '../files/formats.js';
import { findBuildRoot } from '../launch/build-tool.js';
import { type LaunchLine, splitLaunchLine } from '../options/launch-line.js';
import { applyProjectSettings, readProjectSettings } from '../options/project-settings.js';
import {
  analysisOptions,
  parseCount,
  parsePath,
  parseWholeNumber,
  runOptions,
  type RunOptions,
  sourcePathOption,
  storeOption,
} from '../options/run-options.js';
import {
  NOT_FOR_SEARCH,
  refuseIdleOptions,
  searchOptions,
  type SearchOptions,
} from '../options/search-options.js';
import { printError, writeStderr, writeStdout } from '../terminal.js';
import { versionText } from '../version.js';
import { analyzeCommand } from './analyze.js';
import { baselineCommand, type BaselineOptions, DEFAULT_BASELINE } from './baseline.js';
import { searchVariation } from './explore.js';
import {
  ANALYZE_HELP,
  example,
  EXPLORE_HELP,
  REPLAY_HELP,
  REPORT_HELP,
  RUN_HELP,
  TEST_HELP,
} from './help-texts.js';
import { pruneCommand, runsCommand, showCommand } from './history.js';
import { JAVA_LAUNCHER, javaCommand, printJavaVersion } from './java.js';
import { mergeCommand } from './merge.js';
import { replayCommand, type ReplayOptions } from './replay.js';
import { reportCommand } from './report.js';
import { runCommand, type Variation } from './run.js';
import { testCommand } from './test.js';

/** commander's "error: ..." may carry a suggestion on a second line. */
function printUsageError(text: string): void {
  printError(
    text
      .replace(/^error: /, '')
      .trim()
      .replaceAll('\n', ' '),
  );
}

function defineProgram(): Command {
  return new Command('racecheck')
    .description('Finds data races and deadlocks in unmodified Java programs.')
    .option('-V, --version', 'print the versions of racecheck and of the JDK in use')
    .on('option:version', () => {
      writeStdout(versionText(readProjectSettings().get('jdk') as string | undefined));
      throw new CommanderError(ExitStatus.success, 'commander.version', '');
    })
    .addHelpText('after', example('racecheck run app.jar'))
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: writeStdout,
      writeErr: writeStderr,
      outputError: printUsageError,
    });
}

function defineRun(program: Command): Command {
  const run = program
    .command('run')
    .usage('[options] (app.jar | -cp PATH MainClass | Main.java) [args...]')
    .description('run a Java program and report its data races and deadlocks')
    .addHelpText('after', RUN_HELP);
  for (const option of runOptions()) run.addOption(option);
  return run;
}

function defineTest(program: Command): Command {
  const test = program
    .command('test')
    .usage('[options] -cp PATH [package | class | class#method ...]')
    .description('run JUnit tests and report their data races and deadlocks')
    .addHelpText('after', TEST_HELP);
  test.option('--explore', 'search schedules, as racecheck explore does');
  for (const option of [...searchOptions(), ...runOptions()]) test.addOption(option);
  return test;
}

function defineExplore(program: Command): Command {
  const explore = program
    .command('explore')
    .usage('[options] (app.jar | -cp PATH MainClass | Main.java) [args...]')
    .description('search schedules for data races, deadlocks and failures')
    .addHelpText('after', EXPLORE_HELP);
  for (const option of [...searchOptions(), ...runOptions()])
    explore.addOption(option.hideHelp(NOT_FOR_SEARCH.includes(option.name())));
  return explore;
}

/** `finish` gets the exit status. */
function defineReplay(program: Command, finish: (status: number) => void): void {
  const replay = program
    .command('replay')
    .description("run a finding's schedule again")
    .argument('<id|file>', 'a stored finding, or a file from --export')
    .option('--export <file>', 'write the schedule to a file instead', parsePath)
    .addHelpText('after', REPLAY_HELP)
    .action(async (idOrFile: string, options: ReplayOptions) => {
      finish(await replayCommand(idOrFile, options, dispatch));
    });
  const shared = ['jdk', 'timeout', 'db', ...FILE_FORMATS];
  for (const option of runOptions()) if (shared.includes(option.name())) replay.addOption(option);
}

function defineMerge(program: Command): void {
  program
    .command('merge')
    .description('copy the runs of other stores into this one, such as those of shards')
    .argument('<db...>', 'the other stores')
    .addOption(storeOption())
    .addHelpText('after', '\nExample:\n  racecheck merge shard-*.db && racecheck report')
    .action(mergeCommand);
}

/** `racecheck java` is what `bin/java` starts. */
function defineJava(program: Command): Command {
  program
    .command('java-path')
    .description("print the path of the java that checks a build's tests")
    .addHelpText('after', '\nExample:\n  mvn test -Djvm="$(racecheck java-path)"')
    .action(() => writeStdout(`${JAVA_LAUNCHER}\n`));
  const java = program.command('java', { hidden: true });
  for (const option of runOptions()) java.addOption(option);
  return java;
}

function defineAnalyze(program: Command): Command {
  const analyze = program
    .command('analyze')
    .description('run detectors on a recorded trace')
    .argument('<trace>', 'the file', parsePath)
    .addHelpText('after', ANALYZE_HELP);
  for (const option of analysisOptions()) analyze.addOption(option);
  return analyze;
}

function runNumberOption(): Option {
  return new Option('--run <n>', 'the number of the run (default: the latest)').argParser(
    parseCount,
  );
}

function defineReport(program: Command): void {
  program
    .command('report')
    .description('print a stored run again')
    .addOption(runNumberOption())
    .addOption(new Option('--format <name>', 'the format').choices(FORMATS).default('text'))
    .option('--output <file>', 'write to this file instead of stdout', parsePath)
    .addOption(sourcePathOption())
    .addOption(storeOption())
    .addHelpText('after', REPORT_HELP)
    .action(reportCommand);
}

function defineBaseline(program: Command): void {
  program
    .command('baseline')
    .description("write a run's findings to a file, for --baseline")
    .addOption(runNumberOption())
    .option(
      '--output <file>',
      `the file (default: that of racecheck.json, or ${DEFAULT_BASELINE})`,
      parsePath,
    )
    .option('--append', 'keep what the file already lists')
    .addOption(storeOption())
    .addHelpText('after', example('racecheck baseline --output racecheck-baseline.txt'))
    .action((options: BaselineOptions) => {
      const output =
        options.output ?? (readProjectSettings().get('baseline') as string | undefined);
      baselineCommand({ ...options, output });
    });
}

function defineHistory(program: Command): void {
  program
    .command('runs')
    .description('list the stored runs, the latest first')
    .option('--findings', 'list the findings instead, with when each was first and last seen')
    .option('--limit <n>', 'list no more than this', parseCount)
    .addOption(storeOption())
    .addHelpText('after', example('racecheck runs --findings --limit 10'))
    .action(runsCommand);
  program
    .command('show')
    .description('print a finding as it was last seen, with its history')
    .argument('<id>', 'its id, or the start of it')
    .addOption(storeOption())
    .addHelpText('after', example('racecheck show 9f2c41ab'))
    .action(showCommand);
  program
    .command('prune')
    .description('delete old runs from the store')
    .option('--keep <n>', 'keep the latest n runs', parseWholeNumber)
    .option('--older-than <days>', 'keep the runs of the last so many days', parseWholeNumber)
    .addOption(storeOption())
    .addHelpText('after', example('racecheck prune --keep 20'))
    .action(pruneCommand);
}

function splitFor(command: Command, typed: readonly string[]): LaunchLine {
  const valueOptions = command.options.filter(({ required }) => required);
  return splitLaunchLine(
    typed,
    valueOptions.flatMap(({ long }) => long ?? []),
  );
}

/** `typed` is the command line after `racecheck`. A replay gives the rest. Returns the exit status. */
export async function dispatch(
  typed: readonly string[],
  overrides: Partial<RunOptions> = {},
  replaying?: Variation,
): Promise<number> {
  let status: number = ExitStatus.success;
  const program = defineProgram();
  const run = defineRun(program);
  const test = defineTest(program);
  const explore = defineExplore(program);
  defineReplay(program, (replayed) => (status = replayed));
  const java = defineJava(program);
  defineAnalyze(program).action(async (trace: string, options: RunOptions, command: Command) => {
    // A project's `trace` is where its runs record, and no request to convert one.
    const isTyped = command.getOptionValueSource('trace') === 'cli';
    status = await analyzeCommand(
      trace,
      isTyped ? options : { ...options, trace: undefined },
      typed,
    );
  });
  defineReport(program);
  defineBaseline(program);
  defineHistory(program);
  defineMerge(program);
  program.hook('preAction', (_, command) => applyProjectSettings(command, readProjectSettings()));
  // Otherwise commander would accept `racecheck -- run`, and nothing would run.
  const words = typed.slice(
    Math.max(
      0,
      typed.findIndex((word) => word !== '--'),
    ),
  );
  const command = [run, test, explore, java].find((each) => each.name() === words[0]);
  if (command === undefined) {
    await program.parseAsync(words, { from: 'user' });
    return status;
  }
  // commander sees only racecheck's own options: it would take `-cp` for `-c -p`.
  const line = splitFor(command, words.slice(1));
  const versionOption = line.ownOptions.find((option) => /^--?version$/.test(option));
  if (command === java && versionOption !== undefined) return printJavaVersion(versionOption);
  command.parse(line.ownOptions, { from: 'user' });
  applyProjectSettings(
    command,
    readProjectSettings(command === java ? findBuildRoot() : undefined),
  );
  const options = { ...command.opts<RunOptions & SearchOptions>(), ...overrides };
  if (command === java)
    return javaCommand(line, options, typed, java.getOptionValueSource('db') === 'default');
  const searches = command === explore || options.explore === true;
  refuseIdleOptions(command, searches);
  const variation = replaying ?? (searches ? searchVariation(options) : {});
  return (command === test ? testCommand : runCommand)(line, options, typed, variation);
}
