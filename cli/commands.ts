/** The commands and their help, on commander. */
import { Command, Option } from 'commander';
import { ExitStatus } from './exit-status.js';
import { type LaunchLine, splitLaunchLine } from './launch-line.js';
import { parseCount, parsePath, runOptions, type RunOptions, storeOption } from './options.js';
import { FORMATS, reportCommand } from './report-command.js';
import { runCommand } from './run-command.js';
import { printError, writeStderr, writeStdout } from './terminal.js';
import { racecheckVersion } from './version.js';

const RUN_HELP = `
Before the target, java's own options work too: -jar, -cp, -Dkey=value, -ea, -Xmx,
-Xss, --add-opens, --add-exports, --add-modules, --enable-preview and @argfile.
Everything after the target belongs to the program.

Examples:
  racecheck run app.jar input.txt
  racecheck run --seed random -cp 'classes:lib/*' shop.Main
  racecheck run Main.java`;

const REPORT_HELP = `
Example:
  racecheck report --run 3 --format json --output races.json`;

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
    .version(racecheckVersion())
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

function defineReport(program: Command): Command {
  const formats = Object.keys(FORMATS);
  return program
    .command('report')
    .description('print a stored run again')
    .option('--run <n>', 'the number of the run (default: the latest)', parseCount)
    .addOption(new Option('--format <name>', 'the format').choices(formats).default('text'))
    .option('--output <file>', 'write to this file instead of stdout', parsePath)
    .addOption(storeOption())
    .addHelpText('after', REPORT_HELP);
}

function splitFor(command: Command, typed: readonly string[]): LaunchLine {
  const valueOptions = command.options.filter(({ required }) => required);
  return splitLaunchLine(
    typed,
    valueOptions.flatMap(({ long }) => long ?? []),
  );
}

/** `typed` is the command line after `racecheck`. Returns the exit status. */
export async function dispatch(typed: readonly string[]): Promise<number> {
  const program = defineProgram();
  const run = defineRun(program);
  defineReport(program).action(reportCommand);
  // Otherwise commander would accept `racecheck -- run`, and nothing would run.
  const words = typed.slice(
    Math.max(
      0,
      typed.findIndex((word) => word !== '--'),
    ),
  );
  if (words[0] !== run.name()) {
    program.parse(words, { from: 'user' });
    return ExitStatus.success;
  }
  // commander sees only racecheck's own options: it would take `-cp` for `-c -p`.
  const line = splitFor(run, words.slice(1));
  run.parse(line.ownOptions, { from: 'user' });
  return runCommand(line, run.opts<RunOptions>(), typed);
}
