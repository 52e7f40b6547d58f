/** racecheck's own options, each declared once with its default and its help. */
import { InvalidArgumentError, Option } from 'commander';
import fs from 'node:fs';
import path from 'node:path';
import { PROVEN_KINDS } from '../../detectors/findings.js';
import type { Edition } from '../../instrumentation/events/edition.js';
import {
  DEFAULT_FILTERS,
  FILTER_NAMES,
  type FilterName,
} from '../../instrumentation/filters/names.js';
import { type Order, ORDERS } from '../../instrumentation/policy/incidental.js';
import { UNCHECKED } from '../../reports/gate/caveats.js';
import { type Gate, GATES } from '../../reports/run-report.js';
import { expandClassPath } from '../launch/class-path.js';
import { DETECTOR_NAMES, type WorkerRequest } from '../worker/protocol.js';
import { listOf, parseCount, parsePath, parseSeconds } from './parsers.js';

const ADVISORY_KINDS: readonly string[] = ['potential-race', 'object-race', 'lock-order'];
const RACE_RESPONSES: readonly WorkerRequest['onRace'][] = ['report', 'halt', 'throw'];
export const MODULE_FILE = /\.[cm]?js$/;
const SEED_COUNT = 2 ** 32;

export interface RunOptions {
  readonly jdk?: string;
  readonly seed: number;
  /** No flag sets it: a replay takes it from what it replays. */
  readonly edition?: Edition;
  readonly clock: 'virtual' | 'real';
  readonly timeout?: number;
  readonly db: string;
  readonly json?: string;
  readonly html?: string;
  readonly sarif?: string;
  readonly junit?: string;
  readonly trace?: string;
  readonly traceOmit?: readonly string[];
  readonly sourcePath?: readonly string[];
  readonly baseline?: string;
  readonly suppressions?: readonly string[];
  readonly detector: readonly string[];
  readonly filter: readonly FilterName[];
  readonly order: Order;
  readonly onRace: WorkerRequest['onRace'];
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  readonly failOn: readonly string[];
  readonly gate: Gate;
  readonly own?: readonly string[];
  readonly children?: boolean;
  readonly agents: boolean;
  readonly progress: boolean;
  readonly stats?: boolean;
  readonly compile: boolean;
  readonly compileThreshold?: number;
  readonly dumpCompiled?: string;
}

function parseSeed(text: string): number {
  if (text === 'random') return Math.floor(Math.random() * SEED_COUNT);
  if (/^\d+$/.test(text) && Number(text) < SEED_COUNT) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${SEED_COUNT - 1}, or "random".`);
}

function detectorNamed(name: string): string {
  if ((DETECTOR_NAMES as readonly string[]).includes(name)) return name;
  if (!MODULE_FILE.test(name)) {
    throw new InvalidArgumentError(
      `Choose from ${DETECTOR_NAMES.join(', ')}, name a .js, .mjs or .cjs module, or give "none".`,
    );
  }
  if (fs.existsSync(name) && fs.statSync(name).isFile()) return path.resolve(name);
  throw new InvalidArgumentError(`There is no file ${name}.`);
}

function parseDetectors(text: string): string[] {
  if (text === 'none') return [];
  return [...new Set(text.split(',').map((name) => detectorNamed(name.trim())))];
}

function addPattern(text: string, earlier: readonly string[] = []): string[] {
  const pattern = text.trim();
  if (/^[^\s,/]+$/.test(pattern)) return [...earlier, pattern];
  throw new InvalidArgumentError('Give one pattern for class names, such as "com.shop.*".');
}

function addPath(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, parsePath(text)];
}

function addSourceRoots(text: string, earlier: readonly string[] = []): string[] {
  const roots = expandClassPath(parsePath(text));
  const absent = roots.find((root) => !fs.existsSync(root));
  if (absent === undefined) return [...earlier, ...roots.map((root) => path.resolve(root))];
  throw new InvalidArgumentError(`There is no folder or jar ${absent}.`);
}

export function sourcePathOption(): Option {
  return new Option(
    '--source-path <path>',
    'further folders and jars of sources, as in -cp',
  ).argParser(addSourceRoots);
}

export function gateOption(): Option {
  return new Option('--gate <whose>', 'whose findings fail the run').choices(GATES);
}

export function ownOption(): Option {
  return new Option(
    '--own <pattern>',
    "your own classes (repeatable; default: class folders, the main jar, the build's modules)",
  ).argParser(addPattern);
}

export function storeOption(): Option {
  return new Option('--db <file>', 'the SQLite store')
    .argParser(parsePath)
    .default('.racecheck/races.db');
}

/** `unchecked` by itself asks for a stricter gate, so it must not let races pass. */
function failingKinds(text: string): string[] {
  const kinds = listOf([...PROVEN_KINDS, ...ADVISORY_KINDS, UNCHECKED])(text);
  return kinds.join() === UNCHECKED ? [...PROVEN_KINDS, UNCHECKED] : kinds;
}

export function runOptions(): Option[] {
  return [
    new Option(
      '--jdk <dir>',
      'the JDK whose class library is run (default: JAVA_HOME, then PATH)',
    ).argParser(parsePath),
    new Option('--seed <n|random>', 'picks the schedule').argParser(parseSeed).default(0),
    new Option('--clock <kind>', 'virtual time follows the seed, and jumps over sleeps')
      .choices(['virtual', 'real'])
      .default('virtual'),
    new Option('--timeout <seconds>', 'stop, and report what was found').argParser(parseSeconds),
    storeOption(),
    new Option('--json <file>', 'also write the JSON report').argParser(parsePath),
    new Option('--html <file>', 'also write the HTML report').argParser(parsePath),
    new Option('--sarif <file>', 'also write SARIF 2.1.0').argParser(parsePath),
    new Option('--junit <file>', 'also write JUnit XML').argParser(parsePath),
    new Option('--trace <file>', 'record the events, as STD if the name ends in .std').argParser(
      parsePath,
    ),
    new Option(
      '--trace-omit <pattern>',
      "leave these classes' insides out of the trace (repeatable)",
    ).argParser(addPattern),
    sourcePathOption(),
    new Option('--baseline <file>', 'known findings, which do not fail the run').argParser(
      parsePath,
    ),
    new Option('--suppressions <file>', "rules in ThreadSanitizer's syntax (repeatable)").argParser(
      addPath,
    ),
    new Option('--detector <list>', `${DETECTOR_NAMES.join(', ')}, a JavaScript module, or none`)
      .argParser(parseDetectors)
      .default(['fasttrack'], 'fasttrack'),
    new Option('--filter <list>', `${FILTER_NAMES.join(', ')}, or none`)
      .argParser(listOf(FILTER_NAMES))
      .default(DEFAULT_FILTERS, DEFAULT_FILTERS.join() || 'none'),
    new Option('--order <kind>', 'count the edges that a program can depend on, or all of this run')
      .choices(ORDERS)
      .default('promised'),
    new Option('--on-race <action>', 'go on, stop at the first race, or throw DataRaceException')
      .choices(RACE_RESPONSES)
      .default('report'),
    new Option(
      '--include <pattern>',
      'check only accesses made by these classes (repeatable)',
    ).argParser(addPattern),
    new Option(
      '--exclude <pattern>',
      'do not check accesses made by these classes (repeatable)',
    ).argParser(addPattern),
    new Option('--fail-on <list>', 'the kinds of finding that fail the run, unchecked, or none')
      .argParser(failingKinds)
      .default(PROVEN_KINDS, PROVEN_KINDS.join()),
    gateOption().default('all'),
    ownOption(),
    new Option('--children', 'also check the JVMs that the program starts'),
    new Option('--no-agents', 'run without the agents that -javaagent names'),
    new Option('--no-progress', 'show no progress line'),
    new Option('--stats', 'count accesses and checks'),
    new Option('--no-compile', 'use the interpreter only'),
    new Option(
      '--compile-threshold <n>',
      'compile a method after this many calls or loop turns',
    ).argParser(parseCount),
    new Option('--dump-compiled <dir>', 'write the JavaScript of each compiled method').argParser(
      parsePath,
    ),
  ];
}

const ANALYSIS_OPTIONS = `timeout db json html sarif junit trace source-path baseline suppressions
  detector include exclude fail-on gate own no-progress stats`.split(/\s+/);

/** Those of a run that need no VM. */
export function analysisOptions(): Option[] {
  const filter = new Option('--filter <list>', 'span, redundant, or none')
    .argParser(listOf(['span', 'redundant']))
    .default([], 'none');
  return [...runOptions().filter((option) => ANALYSIS_OPTIONS.includes(option.name())), filter];
}

/** A build has several JVMs, which cannot share a trace, and its tool has the terminal. */
export function buildOptions(): Option[] {
  const leftOut = ['trace', 'trace-omit', 'no-progress'];
  return runOptions().filter((option) => !leftOut.includes(option.name()));
}
