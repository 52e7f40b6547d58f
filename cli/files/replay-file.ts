/** A finding's schedule and command line, as a file for a bug report: see docs/exploring.md. */
import { type Finding, MOVE_KINDS, type Schedule } from '../../detectors/findings.js';
import type { Edition } from '../../instrumentation/events/edition.js';
import type { Course, RunReport, RunSettings } from '../../reports/run-report.js';
import { titleOf } from '../../reports/wording/findings.js';
import { UserError } from '../user-error.js';
import { readTextFile } from './text-file.js';

const FORMAT = 'racecheck-replay';
const VERSION = 1;
const COMMANDS = ['run', 'test', 'explore'];

export interface ReplayFile {
  readonly id: string;
  readonly kind: string;
  readonly title: string;
  /** The command line after `racecheck`. */
  readonly arguments: readonly string[];
  /** Absent for the first. */
  readonly edition?: Edition;
  /** The tests then ran under the build tool, and among others. */
  readonly isFromBuild?: true;
  /** From a search. */
  readonly schedule?: Pick<Schedule, 'number' | 'strategy' | 'script'>;
  /** From a single run. */
  readonly landmarks?: Course['landmarks'];
}

/** The runner picks no single test by a title, as Kotest's have. A failure in JUnit 4 is of `method(Class)`. */
function selectorOf(test: string): string {
  const name = test.replace(/^([^#[(]+)(?:\[.*\])?\(([^()]+)\)$/, '$2#$1');
  const [className, method = ''] = name.split('#');
  return /^[\p{L}\p{N}_$]+$/u.test(method) ? name : className;
}

/** What `racecheck test` is to run for a finding of a build. Empty if no test is known. */
export function testsThatShow({ schedule, tests = [] }: Finding): string[] {
  const within = schedule?.script.within;
  return [...new Set((typeof within === 'object' ? [within.name] : tests).map(selectorOf))];
}

function commandOf(
  finding: Finding,
  { repeatArguments, testReplay }: RunSettings,
): Pick<ReplayFile, 'arguments' | 'isFromBuild'> {
  const tests = testsThatShow(finding);
  if (testReplay === undefined || tests.length === 0) return { arguments: repeatArguments };
  return {
    arguments: ['test', ...testReplay.options, ...tests],
    isFromBuild: true,
  };
}

export function replayFileOf(finding: Finding, { settings, course }: RunReport): ReplayFile {
  const { id, kind, schedule } = finding;
  const { edition } = settings;
  const common = { id, kind, title: titleOf(finding), ...commandOf(finding, settings), edition };
  // Of a build's schedules, only one that starts within a test means anything without the build.
  if (common.isFromBuild && typeof schedule?.script.within !== 'object') return common;
  if (schedule === undefined) return { ...common, landmarks: course?.landmarks };
  const { number, strategy, script } = schedule;
  return { ...common, schedule: { number, strategy, script } };
}

export function renderReplayFile(replay: ReplayFile): string {
  const keys = Object.entries({ format: FORMAT, version: VERSION, ...replay });
  const lines = keys.flatMap(([key, value]) => {
    return value === undefined ? [] : `  "${key}": ${JSON.stringify(value)}`;
  });
  return `{\n${lines.join(',\n')}\n}\n`;
}

type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === 'string';
const isWhole: Test = (value) => Number.isSafeInteger(value) && (value as number) >= 0;

function listOf(test: Test): Test {
  return (value) => Array.isArray(value) && value.every(test);
}

/** An object, or a tuple by its indexes. */
function shaped(tests: Readonly<Record<string, Test>> | readonly Test[]): Test {
  return (value) =>
    typeof value === 'object' &&
    value !== null &&
    Object.entries(tests).every(([key, test]) => test((value as Record<string, unknown>)[key]));
}

function optional(test: Test): Test {
  return (value) => value === undefined || test(value);
}

const isEntry = shaped([
  (kind) => MOVE_KINDS.some((each) => each === kind),
  isWhole,
  (count) => isWhole(count) && count !== 0,
  isText,
  isText,
]);

const isTestMark = shaped({
  name: isText,
  occurrence: isWhole,
  testThread: isWhole,
  newestThread: isWhole,
});

const isScript = shaped({
  entries: listOf(isEntry),
  chores: listOf(listOf(isText)),
  racyAccesses: listOf(isText),
  maxDelayMillis: isWhole,
  tailSeed: isWhole,
  watchesLastThread: (value) => typeof value === 'boolean',
  usualStatus: optional(Number.isInteger),
  within: optional((value) => value === 'suite' || isTestMark(value)),
});

const isReplayFile = shaped({
  id: isText,
  kind: isText,
  title: isText,
  arguments: (words) => listOf(isText)(words) && COMMANDS.includes((words as string[])[0]),
  edition: optional((edition) => isWhole(edition) && edition !== 0),
  isFromBuild: optional((value) => value === true),
  schedule: optional(shaped({ number: isWhole, strategy: isText, script: isScript })),
  landmarks: optional(listOf(shaped([isWhole, isText, isText]))),
});

function parseJson(text: string): { format?: unknown; version?: unknown } | null {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

export function readReplayFile(file: string): ReplayFile {
  const text = readTextFile('the replay file', file);
  const parsed = parseJson(text);
  if (!text.includes(`"${FORMAT}"`))
    throw new UserError(`${file} is no replay file; "racecheck replay ID --export FILE" makes one`);
  if (typeof parsed?.version === 'number' && parsed.version > VERSION)
    throw new UserError(`${file} is of version ${parsed.version}, and needs a newer racecheck`);
  if (!isReplayFile(parsed)) throw new UserError(`the replay file ${file} is damaged or cut short`);
  return parsed as ReplayFile;
}
