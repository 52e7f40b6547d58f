/** `racecheck replay`: runs the schedule of a finding again, and says if the program has left it. */
import fs from 'node:fs';
import path from 'node:path';
import type { Finding } from '../../detectors/findings.js';
import { shellWords } from '../../reports/repeat-command.js';
import type { Course, Ending, RunSettings } from '../../reports/run-report.js';
import { ExitStatus } from '../exit-status.js';
import { FILE_FORMATS } from '../files/formats.js';
import type { ReportFiles } from '../files/publish.js';
import {
  readRecording,
  type Recording,
  recordingOf,
  renderRecording,
} from '../files/replay-file.js';
import { refuseToOverwrite, writeReportFile } from '../files/report-file.js';
import type { RunOptions } from '../options/run-options.js';
import type { Variation } from '../run/execute.js';
import { type RunResult, Supervisor } from '../run/supervisor.js';
import { printNote, printWarning } from '../terminal.js';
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
  readonly recording: Recording;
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
  return { recording: recordingOf(finding, report), settings: report.settings };
}

function readSource(idOrFile: string, db: string): Source {
  const isId = /^\[?#?[\da-f]+\]?$/i.test(idOrFile) && !fs.existsSync(idOrFile);
  return isId ? readStored(idOrFile, db) : { recording: readRecording(idOrFile) };
}

/** Lines may move. A run that was cut short has fewer landmarks, and is compared as far as it got. */
function firstDifference(
  recorded: Course['landmarks'] = [],
  seen: Course['landmarks'] = [],
): string | undefined {
  const at = recorded.findIndex(
    ([, where], index) => index < seen.length && where !== seen[index][1],
  );
  if (at < 0) return undefined;
  const text = ([, where, line]: (typeof seen)[number]): string =>
    line ? `${where} (${line})` : where;
  return `by thread switch ${recorded[at][0]}, which was to ${text(recorded[at])}: it was to ${text(seen[at])}`;
}

/** A replay that left its schedule has not checked it, unless it shows the finding all the same. */
function verdict(recording: Recording, result: RunResult, isShown: boolean): Ending {
  const { ending, course } = result;
  if (ending.outcome !== 'exited' && ending.outcome !== 'deadlock' && ending.outcome !== 'halted')
    return ending;
  const where = result.divergence ?? firstDifference(recording.landmarks, course?.landmarks);
  if (where === undefined) {
    if (!isShown)
      printNote(`the schedule was followed, and does not show ${recording.id} any more`);
    return ending;
  }
  const message = `the replay diverged ${where}`;
  if (!isShown)
    return {
      outcome: 'error',
      message,
      details: ['The program, its input or the JDK has changed.'],
    };
  printWarning(message);
  return ending;
}

function variationFor(recording: Recording): Variation {
  let isShown = false;
  return {
    crew(job, observer, stop) {
      const watcher = {
        started: () => observer.started(),
        found(finding: Finding): void {
          isShown ||= finding.id === recording.id;
          observer.found(finding);
        },
      };
      const supervisor = new Supervisor({ ...job, replay: recording.schedule }, watcher, stop);
      return {
        result: supervisor.result.then((it) => ({
          ...it,
          ending: verdict(recording, it, isShown),
        })),
        shutDown: () => supervisor.shutDown(),
      };
    },
  };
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

export async function replayCommand(
  idOrFile: string,
  options: ReplayOptions,
  launch: Launcher,
): Promise<number> {
  const { recording, settings } = readSource(idOrFile, options.db);
  if (options.export !== undefined) {
    refuseToOverwrite(options.export, [options.db]);
    writeReportFile(options.export, renderRecording(recording));
    printNote(
      `wrote ${options.export}; "racecheck replay ${shellWords([options.export])}" runs it`,
    );
    return ExitStatus.success;
  }
  const overrides = overridesFrom(options, settings);
  if (settings && fs.existsSync(settings.workingDirectory))
    process.chdir(settings.workingDirectory);
  printNote(`replaying ${recording.id} of: racecheck ${shellWords(recording.arguments)}`);
  return launch(recording.arguments, overrides, variationFor(recording));
}
