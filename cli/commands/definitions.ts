/** The commands and their help, on commander. */
import { Command, CommanderError, Option } from 'commander';
import { ExitStatus } from '../exit-status.js';
import { FILE_FORMATS, FORMATS } from '../files/formats.js';
import { JAVA_LAUNCHER } from '../installation.js';
import { parseCount, parsePath, parseWholeNumber } from '../options/parsers.js';
import { applyProjectSettings, readProjectSettings } from '../options/project-settings.js';
import {
  analysisOptions,
  buildOptions,
  gateOption,
  ownOption,
  runOptions,
  type RunOptions,
  sourcePathOption,
  storeOption,
} from '../options/run-options.js';
import {
  jobOption,
  NOT_FOR_SEARCH,
  searchOptions,
  testSearchOptions,
} from '../options/search-options.js';
import { printError, writeStderr, writeStdout } from '../terminal.js';
import { versionText } from '../version.js';
import { analyzeCommand } from './analyze.js';
import { baselineCommand, type BaselineOptions, DEFAULT_BASELINE } from './baseline.js';
import {
  ANALYZE_HELP,
  buildHelp,
  example,
  EXPLORE_HELP,
  REPLAY_HELP,
  RUN_HELP,
  TEST_HELP,
} from './help-texts.js';
import { pruneCommand, runsCommand, showCommand } from './history.js';
import { initCommand } from './init.js';
import { mergeCommand } from './merge.js';
import { type Launcher, replayCommand, type ReplayOptions } from './replay.js';
import { reportCommand } from './report.js';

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
  for (const option of [...testSearchOptions(), jobOption(), ...runOptions()])
    test.addOption(option);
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

function defineBuild(program: Command, name: string, tool: string): Command {
  const build = program
    .command(name)
    .usage(`[options] [${tool}'s arguments...]`)
    .description(`run a ${tool} build and report its tests' data races and deadlocks`)
    .addHelpText('after', buildHelp(name, tool));
  for (const option of [...testSearchOptions(), ...buildOptions()])
    build.addOption(option.hideHelp(option.name() === 'jobs'));
  return build;
}

function defineReplay(program: Command, { launch, finish }: Dispatcher): void {
  const replay = program
    .command('replay')
    .description("run a finding's schedule again")
    .argument('<id|file>', 'a stored finding, or a file from --export')
    .option('--export <file>', 'write the schedule to a file instead', parsePath)
    .addHelpText('after', REPLAY_HELP)
    .action(async (idOrFile: string, options: ReplayOptions) => {
      finish(await replayCommand(idOrFile, options, launch));
    });
  const shared = ['jdk', 'timeout', 'db', ...FILE_FORMATS];
  for (const option of runOptions()) if (shared.includes(option.name())) replay.addOption(option);
}

function defineInit(program: Command): void {
  program
    .command('init')
    .description('write a racecheck.json for a new gate, and say what to add to git and CI')
    .addHelpText('after', example('racecheck init'))
    .action(initCommand);
}

function defineMerge(program: Command): void {
  program
    .command('merge')
    .description('copy the runs of other stores into this one, such as those of shards')
    .argument('<db...>', 'the other stores')
    .addOption(storeOption())
    .addHelpText('after', example('racecheck merge shard-*.db && racecheck report'))
    .action(mergeCommand);
}

/** `racecheck java` is what `bin/java` starts. */
function defineJava(program: Command): Command {
  program
    .command('java-path')
    .description("print the path of the java that checks a build's tests")
    .addHelpText('after', example('mvn test -Djvm="$(racecheck java-path)"'))
    .action(() => writeStdout(`${JAVA_LAUNCHER}\n`));
  const java = program.command('java', { hidden: true });
  for (const option of [...testSearchOptions(), ...runOptions()]) java.addOption(option);
  return java;
}

function defineAnalyze(program: Command, { typed, finish }: Dispatcher): void {
  const analyze: Command = program
    .command('analyze')
    .description('run detectors on a recorded trace')
    .argument('<trace>', 'the file', parsePath)
    .addHelpText('after', ANALYZE_HELP)
    .action(async (file: string, options: RunOptions) => {
      // A project's `trace` is where its runs record, and no request to convert one.
      const trace = analyze.getOptionValueSource('trace') === 'cli' ? options.trace : undefined;
      finish(await analyzeCommand(file, { ...options, trace }, typed));
    });
  for (const option of analysisOptions()) analyze.addOption(option);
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
    .option('--full', "as text: every finding and frame, libraries' too")
    .addOption(ownOption())
    .addOption(gateOption())
    .addOption(sourcePathOption())
    .addOption(storeOption())
    .addHelpText('after', example('racecheck report --run 3 --format json --output races.json'))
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

/** The commands whose line holds the options of `java` or of a build tool, and so is not commander's to split. */
export type Launchers = Readonly<
  Record<'run' | 'test' | 'explore' | 'java' | 'mvn' | 'gradle', Command>
>;

/** What the actions need of whoever runs them. */
export interface Dispatcher {
  /** The command line after `racecheck`. */
  readonly typed: readonly string[];
  readonly launch: Launcher;
  /** Gets the exit status. */
  finish(status: number): void;
}

export function defineCommands(dispatcher: Dispatcher): { program: Command; launchers: Launchers } {
  const program = defineProgram();
  const run = defineRun(program);
  const test = defineTest(program);
  const mvn = defineBuild(program, 'mvn', 'Maven');
  const gradle = defineBuild(program, 'gradle', 'Gradle');
  const explore = defineExplore(program);
  defineReplay(program, dispatcher);
  const java = defineJava(program);
  defineAnalyze(program, dispatcher);
  defineInit(program);
  defineReport(program);
  defineBaseline(program);
  defineHistory(program);
  defineMerge(program);
  program.hook('preAction', (_, command) => applyProjectSettings(command, readProjectSettings()));
  return { program, launchers: { run, test, explore, java, mvn, gradle } };
}
