/** `racecheck replay`: runs the schedule of a finding again, and says if the program has left it. */
import fs from 'node:fs';
import path from 'node:path';
import type { Finding } from '../../detectors/findings.js';
import { CURRENT_EDITION, Edition } from '../../instrumentation/events/edition.js';
import { shellWords } from '../../reports/repeat-command.js';
import type { RunSettings } from '../../reports/run-report.js';
import { ExitStatus } from '../exit-status.js';
import { FILE_FORMATS } from '../files/formats.js';
import { checkReportFiles, type ReportFiles } from '../files/publish.js';
import {
  readReplayFile,
  type ReplayFile,
  replayFileOf,
  renderReplayFile,
} from '../files/replay-file.js';
import { refuseToOverwrite, writeReportFile } from '../files/report-file.js';
import type { RunOptions } from '../options/run-options.js';
import type { Variation } from '../run/execute.js';
import { ReplayWatch } from '../run/replay-watch.js';
import { printFinding, terminalAudience } from '../run/run-log.js';
import { printNote } from '../terminal.js';
import { UserError } from '../user-error.js';
import { readStoredFinding } from './stored-runs.js';

export interface ReplayOptions extends ReportFiles, Pick<RunOptions, 'db' | 'jdk' | 'timeout'> {
  readonly export?: string;
}

/** Runs a command line as `dispatch` does, with these options in place of its own. */
export type Launcher = (
  typed: readonly string[],
  overrides: Partial<RunOptions>,
  variation: Variation,
) => Promise<number>;

/** A replay writes only what it is asked to, and shows its finding even if that is known. */
const CLEARED = [
  ...FILE_FORMATS,
  'baseline',
  'suppressions',
  'trace',
  'traceOmit',
  'dumpCompiled',
  'timeout',
];

interface Source {
  readonly replay: ReplayFile;
  /** Absent for a file, which is replayed in the working directory. */
  readonly settings?: RunSettings;
}

function readStored(id: string, db: string): Source {
  const {
    report,
    judged: { finding },
  } = readStoredFinding(db, id);
  if (report.settings.isAnalysis)
    throw new UserError(`${finding.id} was found in a trace, so there is no program to run`);
  const replay = replayFileOf(finding, report);
  const build = report.settings.build?.command;
  if (build !== undefined && !replay.isFromBuild) {
    throw new UserError(
      `${finding.id} was found in a JVM that only its build can start; run "${build}" again, ` +
        'or its test with "racecheck test"',
    );
  }
  return { replay, settings: report.settings };
}

function readSource(idOrFile: string, db: string): Source {
  const isId = /^\[?#?[\da-f]+\]?$/i.test(idOrFile) && !fs.existsSync(idOrFile);
  return isId ? readStored(idOrFile, db) : { replay: readReplayFile(idOrFile) };
}

function overridesFrom(
  options: ReplayOptions,
  settings: RunSettings | undefined,
): Partial<RunOptions> {
  const overrides: Record<string, unknown> = Object.fromEntries(
    CLEARED.map((key) => [key, undefined]),
  );
  for (const key of [...FILE_FORMATS, 'db', 'jdk'] as const) {
    if (options[key] !== undefined) overrides[key] = path.resolve(options[key]);
  }
  if (settings && fs.existsSync(settings.jdkHome)) overrides.jdk ??= settings.jdkHome;
  return { ...overrides, timeout: options.timeout };
}

/** A build's line is pages long, and ends in the class path and the tests. */
function originOf({ arguments: words, isFromBuild }: ReplayFile): string {
  if (!isFromBuild) return `: racecheck ${shellWords(words)}`;
  return ` a build, with only ${words.slice(words.lastIndexOf('-cp') + 2).join(' and ')}`;
}

export async function replayCommand(
  idOrFile: string,
  options: ReplayOptions,
  launch: Launcher,
): Promise<number> {
  const { replay, settings } = readSource(idOrFile, options.db);
  if (options.export !== undefined) {
    refuseToOverwrite(options.export, [options.db]);
    writeReportFile(options.export, renderReplayFile(replay));
    printNote(
      `wrote ${options.export}; "racecheck replay ${shellWords([options.export])}" runs it`,
    );
    return ExitStatus.success;
  }
  if (settings === undefined) checkReportFiles(options, [idOrFile]);
  const { edition = Edition.First } = replay;
  if (edition > CURRENT_EDITION)
    throw new UserError(`${replay.id} was found by a newer racecheck, and needs that to replay`);
  const overrides = { ...overridesFrom(options, settings), edition };
  const folder = replay.isFromBuild ? settings?.testReplay?.folder : settings?.workingDirectory;
  if (folder !== undefined && fs.existsSync(folder)) process.chdir(folder);
  printNote(`replaying ${replay.id} of${originOf(replay)}`);
  const watch = new ReplayWatch(replay);
  const jobRunner = watch.start.bind(watch);
  // The finding that was asked for is printed even if it is a library's.
  const terminal = terminalAudience();
  const audience = {
    ...terminal,
    found: (finding: Finding) =>
      (finding.id === replay.id ? printFinding : terminal.found)(finding),
  };
  const status = await launch(replay.arguments, overrides, { jobRunner, audience });
  // Whatever the recorded command's --fail-on said.
  return watch.isShown && status !== ExitStatus.couldNotCheck ? ExitStatus.findings : status;
}
